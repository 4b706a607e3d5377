title: Farm truck
description: Prices one truck.
section: rates
inputs:
- name: use
  label: Use
  group: Truck
  required: 'true'
  table: classes
  column: use
- name: limit
  label: Liability limit
  type: money
  group: Covers
  required: 'true'
  table: liability
  column: limit
  compare: true
- name: accidents
  label: Accidents
  type: integer
  group: History
  folded: true
  default: '0'
steps:
- name: rating_class
  label: Class
  formula: lookup('classes', 'rating_class', use)
  value: rating_class
- name: base
  label: Base premium
  formula: lookup('liability', 'premium', rating_class, limit)
  format: money
- name: factor
  label: Accident factor
  formula: lookup('surcharges', 'factor', accidents)
  when: accidents > 0
  otherwise: '1'
- name: liability
  label: Liability
  formula: round(base * factor)
  section: rates#liability
  line: liability
- name: top_up
  label: Minimum premium
  formula: 100 - subtotal
  when: subtotal < 100
  line: minimum_premium
  scope: policy
rules:
- when: lookup_or_blank('classes', 'status', use) == 'decline'
  outcome: decline
  message: '{use} is not written.'
  input: use
- when: lookup_or_blank('classes', 'status', use) == 'refer'
  outcome: refer
  message: '{use} needs approval.'
  input: use
- when: accidents >= 2
  outcome: refer
  message: '{accidents} accidents need approval.'
  input: accidents
  section: records
- when: count(vehicles) >= 3
  outcome: refer
  message: Three trucks make a fleet.
  scope: policy
examples:
- name: A clean grain truck pays the base premium
  risk:
    use: Grain truck
    limit: '1000000'
  status: ok
  total: '206'
- name: A small premium is topped up
  risk:
    use: combine - own fields
    limit: '200000'
  total: '100'
  lines:
    minimum_premium: '40'
