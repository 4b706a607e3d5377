"""Finds the running headers, columns, paragraphs and headings of a PDF’s text."""
