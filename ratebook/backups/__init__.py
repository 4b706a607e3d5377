"""Everything stored, in one file that either database can restore. docs/deployment.md gives the format."""
