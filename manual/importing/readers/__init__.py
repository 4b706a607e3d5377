"""One reader for each kind of file. Each fills a Document with blocks."""
