"""The API as a whole: its routes, its errors and its docs page."""
