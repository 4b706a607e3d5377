"""Quotes: pricing a risk or a policy on the right edition, saving it, and its PDF."""
