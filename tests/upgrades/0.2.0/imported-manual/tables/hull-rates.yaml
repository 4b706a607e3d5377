title: Hull rates
position: 10
rate_page: true
columns:
- name: code
  label: Code
  type: code
  key: true
- name: boat
  label: Boat
- name: hull
  label: Hull
  type: decimal
- name: cargo
  label: Cargo
  type: integer
source:
  document: 562385eeb544bba681a4caf0d858ef351703cecdac390476fcb2c6f61fc679cc
  title: Hull rates
  labels:
    code: Code
    boat: Boat
    hull: Hull
    cargo: Cargo
  regions:
  - page: 2
    page_size:
    - 612.0
    - 792.0
    box:
    - 68.6
    - 134.6
    - 286.7
    - 225.5
    boundaries:
    - 121.3
    - 182.4
    - 229.2
    heading_rows: 1
