"""Serving requests: the server, its middleware, error pages and the health check."""
