"""Finds the tables on sheets that were laid out for people: titles, settings, stacked headings and matrices."""
