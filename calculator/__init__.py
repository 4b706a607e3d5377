"""Pricing: plans and their admin, the calculator page, quotes, fleets and rate impact."""
