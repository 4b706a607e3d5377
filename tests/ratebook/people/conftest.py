"""A real mail server on loopback, and a brokerage with a manager."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from manual.brokerages.models import Brokerage
from tests.ratebook.mailbox import Mailbox


@pytest.fixture
def mailbox(settings):
    with Mailbox() as box:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT, settings.RATEBOOK_SENDS_MAIL = "127.0.0.1", box.port, True
        yield box


@pytest.fixture
def manager(db):
    """The manager of Northern Brokers, with a signed-in `client`."""
    user = User.objects.create(username="manager", email="manager@example.com")
    Brokerage.objects.create(name="Northern Brokers").memberships.create(user=user, is_manager=True)
    user.client = Client()
    user.client.force_login(user)
    return user
