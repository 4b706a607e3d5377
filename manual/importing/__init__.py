"""Turns a document into a draft edition. stages.py lists the steps; docs/importing.md describes them."""
