title: Liability premiums
rate_page: true
columns:
- name: rating_class
  label: Class
  type: code
  key: true
- name: limit
  label: Limit
  type: money
  key: true
- name: premium
  label: Premium
  type: money
across:
- limit
notes:
- row:
  - '07'
  - '200000'
  column: premium
  printed: '157'
  stored: '175'
  reason: Two digits are swapped.
