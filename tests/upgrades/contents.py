"""What a stored site holds, in terms that outlast a migration."""

import json
from hashlib import sha256

from django.contrib.auth.models import User

from calculator.models import SavedQuote
from manual.models import Edition
from tests.upgrades.additions import describe_additions


def digest(data):
    return sha256(data).hexdigest()


def describe():
    editions = {
        edition.slug: {
            "status": edition.status,
            "sections": {part.slug: [part.body, part.history.count()] for part in edition.sections.all()},
            "tables": {part.slug: part.rows for part in edition.tables.all()},
            "notes": [note.reason for note in edition.sourcenotes.all()],
        }
        for edition in Edition.objects.all()
    }
    accounts = {user.username: [group.name for group in user.groups.all()] for user in User.objects.all()}
    quotes = {quote.get_absolute_url(): digest(quote.pdf) for quote in SavedQuote.objects.all()}
    return json.dumps(
        {"editions": editions, "accounts": accounts, "quotes": quotes} | describe_additions(), sort_keys=True
    )
