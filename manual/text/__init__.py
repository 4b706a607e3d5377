"""A section's Markdown: parsing, rendering, defined terms, the outline, and what refers to what."""
