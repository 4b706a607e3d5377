"""Registers the brokerages with Django."""

from django.apps import AppConfig


class BrokeragesConfig(AppConfig):
    name = "manual.brokerages"
