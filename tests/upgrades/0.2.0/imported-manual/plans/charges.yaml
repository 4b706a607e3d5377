title: Charges
shared_part: true
steps:
- name: <cover>
  label: <Cover>
  formula: ROUND(power(length, 2) * 5%, 2)
  line: <cover>
  for_each: hull, cargo
