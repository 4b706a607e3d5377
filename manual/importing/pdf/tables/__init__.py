"""Finds the tables on a PDF’s pages, and reads their cells."""
