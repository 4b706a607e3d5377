"""Django's database sessions, read with plain SQL, since building the query takes longer than most lookups."""

from django.contrib.sessions.backends import db
from django.db import connection
from django.utils import timezone


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, object]:
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        query = "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s"
        with connection.cursor() as cursor:
            cursor.execute(query, [str(self.session_key).replace("\0", " "), now])
            row = cursor.fetchone()
        return self.decode(row[0]) if row else super().load()
