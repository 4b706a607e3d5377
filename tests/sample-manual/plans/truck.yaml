title: Farm truck
description: Prices one truck.
section: rates
inputs:
  - {name: use, label: Use, group: Truck, required: true, table: classes, column: use}
  - {name: limit, label: Liability limit, type: money, group: Covers, required: true, table: liability, column: limit, compare: true}
  - {name: accidents, label: Accidents, type: integer, default: 0, group: History, folded: true}
steps:
  - {name: rating_class, label: Class, value: rating_class, formula: "lookup('classes', 'rating_class', use)"}
  - {name: base, label: Base premium, format: money, formula: "lookup('liability', 'premium', rating_class, limit)"}
  - {name: factor, label: Accident factor, when: accidents > 0, otherwise: 1, formula: "lookup('surcharges', 'factor', accidents)"}
  - {name: liability, label: Liability, line: liability, section: rates#liability, formula: round(base * factor)}
  - {name: top_up, label: Minimum premium, scope: policy, line: minimum_premium, when: subtotal < 100, formula: 100 - subtotal}
rules:
  - {when: "lookup_or_blank('classes', 'status', use) == 'decline'", outcome: decline, input: use, message: "{use} is not written."}
  - {when: "lookup_or_blank('classes', 'status', use) == 'refer'", outcome: refer, input: use, message: "{use} needs approval."}
  - {when: accidents >= 2, outcome: refer, input: accidents, section: records, message: "{accidents} accidents need approval."}
  - {when: count(vehicles) >= 3, scope: policy, outcome: refer, message: Three trucks make a fleet.}
examples:
  - {name: A clean grain truck pays the base premium, risk: {use: Grain truck, limit: 1000000}, status: ok, total: 206}
  - {name: A small premium is topped up, risk: {use: combine - own fields, limit: 200000}, total: 100, lines: {minimum_premium: 40}}
