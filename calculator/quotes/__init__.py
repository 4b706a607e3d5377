"""Quotes in progress, and saved quotes."""
