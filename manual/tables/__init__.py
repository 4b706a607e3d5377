"""A table as readers see it: its layout and its HTML."""
