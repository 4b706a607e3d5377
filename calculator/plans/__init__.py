"""Stored plans: compiling them, checking them, their worked examples and their admin."""
