"""Finds the rows of a table that typed words mean. Plain Python, so that pricing and lookups share it."""
