"""Reads a PDF into paragraphs and tables. stages.py lists the steps. Call it only in a job’s child process."""
