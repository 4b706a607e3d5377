"""Gets words, ruled lines and pictures out of a PDF. Only this package calls PDFium."""
