"""Fleets that are uploaded to the site."""
