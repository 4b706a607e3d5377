"""The PDF that an edition was imported from, and where in it each section and table stands."""
