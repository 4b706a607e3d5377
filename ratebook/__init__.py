"""The site as a whole: its settings, command, server, access control and backups."""

__version__ = "0.2.0"
