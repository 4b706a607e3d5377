"""The staff pages for editions: their overview, checks, history and publishing."""
