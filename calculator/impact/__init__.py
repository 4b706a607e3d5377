"""What a change of edition does to the premiums of a book of risks."""
