"""The insurer's name, logo and colour, which the site takes as its own."""
