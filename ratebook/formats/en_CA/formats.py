"""Canadian English number formats, where Django's own do not suit."""

THOUSAND_SEPARATOR = ","  # as amounts are written; Django would use a space
