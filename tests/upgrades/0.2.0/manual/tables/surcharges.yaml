title: Accident surcharges
columns:
- name: accidents
  label: Accidents
  type: range
  key: true
- name: surcharge
  label: Surcharge
  type: percent
- name: factor
  label: Factor
  type: decimal
  formula: 1 + percent(surcharge)
