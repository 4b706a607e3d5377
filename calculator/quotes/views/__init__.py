"""The pages for quotes in progress, saved quotes and their PDFs."""
