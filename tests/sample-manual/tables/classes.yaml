title: Classes
role: classes
columns:
  - {name: use, label: Use, type: text, key: true}
  - {name: rating_class, label: Class, type: code, purpose: answer}
  - {name: status, label: Status, purpose: status}
