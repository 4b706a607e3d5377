"""From printed rows to typed tables."""
