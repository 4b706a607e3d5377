"""How people get and keep an account: invitations, passwords, the sign-in provider and a brokerage's own page."""
