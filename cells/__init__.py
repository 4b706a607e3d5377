"""Typed cells and keyed tables in plain Python, shared by the manuals and the rating engine."""
