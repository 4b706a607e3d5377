"""Who may read each manual, and which manuals an editor works on."""
