"""The staff pages for plans."""
