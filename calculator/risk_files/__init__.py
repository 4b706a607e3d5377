"""Files of risks: reading them, a template to fill in, and their results."""

from calculator.risk_files.instructions import Instructions
from calculator.risk_files.reading import read_risks
from calculator.risk_files.rows import RiskFile, RiskRow

__all__ = ["Instructions", "RiskFile", "RiskRow", "read_risks"]
