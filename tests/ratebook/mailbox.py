"""An SMTP server that keeps what it is sent."""

import email
import email.policy
import re

from aiosmtpd.controller import Controller

from tests.sites import free_port


class Mailbox:
    def __init__(self):
        self.messages, self.refusing, self.port = [], False, free_port()
        self.server = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=30)

    def __enter__(self):
        self.server.start()
        return self

    def __exit__(self, *details):
        self.server.stop()

    async def handle_DATA(self, server, session, envelope):
        if self.refusing:
            return "550 No"
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def last_link(self):
        return re.search(r"https?://\S+", self.messages[-1].get_content())[0]
