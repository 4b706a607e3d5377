"""What people give to identify a vehicle: its VIN and its weight."""
