"""Imports a workbook: a section for each sheet, with the tables that staff tick."""
