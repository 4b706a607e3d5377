"""A quote's two PDFs: the quote that the client keeps, and the worksheet for the broker and the underwriter."""
