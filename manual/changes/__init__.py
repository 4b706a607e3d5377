"""What differs between two editions: words, cells and formulas."""
