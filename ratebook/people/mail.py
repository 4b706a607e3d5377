"""Sends the site's plain-text email."""

import logging
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string

from ratebook.branding.models import Brand


class MailFailed(Exception):
    """The mail server was not reached, or refused the message. The log has the cause."""


def full_address(request: HttpRequest, path: str) -> str:
    """RATEBOOK_URL comes first, so that a request's Host header cannot steer a link elsewhere."""
    return settings.RATEBOOK_URL + path if settings.RATEBOOK_URL else request.build_absolute_uri(path)


def send(name: str, to: str, context: dict[str, Any]) -> None:
    """The template people/mail/NAME.txt has the subject, a blank line and then the body."""
    text = render_to_string(f"people/mail/{name}.txt", context | {"site": " ".join(Brand.current().name.split())})
    subject, _, body = text.strip().partition("\n\n")
    try:
        send_mail(" ".join(subject.split()), body, None, [to])
    except (OSError, ValueError) as error:  # smtplib's errors are OSErrors
        logging.getLogger(__name__).error("Mail could not be sent: %s", type(error).__name__)
        raise MailFailed from error
