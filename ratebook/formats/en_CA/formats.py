THOUSAND_SEPARATOR = ","  # as amounts are written; Django would use a space
