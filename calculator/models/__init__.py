from calculator.models.fleets import FleetFile, FleetRow, FleetRun
from calculator.models.plans import Plan
from calculator.models.quotes import OpenQuote, SavedQuote

__all__ = ["FleetFile", "FleetRow", "FleetRun", "OpenQuote", "Plan", "SavedQuote"]
