"""Manual folders: a manual as YAML, Markdown and CSV files. docs/manual-folders.md gives the format."""
