"""The publishing checks on calculators: their errors, and the mistakes that a broker would otherwise find."""
