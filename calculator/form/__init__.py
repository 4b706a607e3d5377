"""The calculator page: its fields, type-ahead, other options and answers carried in from a lookup."""
