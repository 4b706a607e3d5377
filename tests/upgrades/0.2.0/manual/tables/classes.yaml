title: Classes
role: classes
columns:
- name: use
  label: Use
  key: true
- name: rating_class
  label: Class
  type: code
  purpose: answer
- name: status
  label: Status
  purpose: status
