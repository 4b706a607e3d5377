"""The ways that staff change a table's cells. Each works on a copy and stores nothing."""
