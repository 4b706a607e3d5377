"""Members of staff, as fixtures."""

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from manual.staff_groups import EDITORS, PUBLISHERS


def member_of(group):
    user = User.objects.create(username=group.lower().removesuffix("s"), is_staff=True)
    user.groups.add(Group.objects.get(name=group))
    user.client = Client()
    user.client.force_login(user)
    return user


@pytest.fixture
def editor(db):
    """A user, with a signed-in `client`."""
    return member_of(EDITORS)


@pytest.fixture
def publisher(db):
    return member_of(PUBLISHERS)
