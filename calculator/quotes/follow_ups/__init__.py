"""What follows a saved quote: its payment schedule, changes during the term, and a cancellation."""
