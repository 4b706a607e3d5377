"""Who may come in: sign-in, its throttle and API tokens."""
