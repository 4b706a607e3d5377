"""What the calculator stores: plans, quotes, fleets and books of business."""

from calculator.models.books import BookFile
from calculator.models.fleets import FleetFile, FleetRow, FleetRun, RememberedColumns
from calculator.models.plans import Plan
from calculator.models.quotes import OpenQuote, PolicyChange, SavedQuote

__all__ = [
    "BookFile",
    "FleetFile",
    "FleetRow",
    "FleetRun",
    "OpenQuote",
    "Plan",
    "PolicyChange",
    "RememberedColumns",
    "SavedQuote",
]
