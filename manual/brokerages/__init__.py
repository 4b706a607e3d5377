"""Brokerages: the firms that accounts belong to, with the name, logo and contact details that their quotes carry."""
