"""What a document points to."""

import re

from manual.importing.blocks import Document

IMAGES = "Images, which a manual cannot hold"


def outside_link(document: Document, address: str) -> str:
    """The address if it still leads somewhere from a manual, or else nothing."""
    if re.match(r"https?://|mailto:", address, re.IGNORECASE):
        return address
    document.set_aside("Addresses of links that do not lead to the web; their text is kept", address.strip("#"))
    return ""
