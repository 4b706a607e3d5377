title: Boat
prices: boat
round_total: '5'
includes:
- part: charges
inputs:
- name: length
  label: Length
  type: integer
  required: 'true'
