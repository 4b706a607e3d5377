"""Registers invitations with Django."""

from django.apps import AppConfig


class PeopleConfig(AppConfig):
    name = "ratebook.people"
