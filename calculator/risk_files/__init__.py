"""Files of risks: reading them, a template to fill in, and their results."""

from calculator.risk_files.reading import RiskFile, RiskRow, read_risks

__all__ = ["RiskFile", "RiskRow", "read_risks"]
