"""Searches that found nothing or only a weak match, kept so that staff can teach the manual new words."""
