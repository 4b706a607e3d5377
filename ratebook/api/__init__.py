"""The API as a whole: its routes and its errors."""
