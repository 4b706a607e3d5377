"""The API's reading half: manuals, sections and tables."""
