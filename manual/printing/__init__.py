"""PDFs. docs/printing.md says how to print a new kind of document."""
