"""A second pair of eyes: a draft is submitted, then approved or returned."""
