"""What staff do to an edition as a whole. Each action is one transaction that checks permission and logs."""
