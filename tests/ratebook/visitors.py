"""A plain HTTP client with cookies, for real servers."""

import json
import re
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, Request, build_opener

from tests.sites import PASSWORD


class Visitor:
    def __init__(self):
        self.opener = build_opener(HTTPCookieProcessor())

    def get(self, url, data=None):
        with self.opener.open(url, data, timeout=120) as response:
            return response.read()

    def submit(self, url, **fields):
        """Fills in the page's form, and heeds its cautions if it comes back with some."""
        page = self.get(url)
        for _ in range(2):
            given = dict(re.findall(r'name="(csrfmiddlewaretoken|seen|heeded)" value="([^"]*)"', page.decode()))
            if b'name="heeded"' not in (page := self.get(url, urlencode(given | fields).encode())):
                break
        return page

    def sign_in(self, site, password=PASSWORD):
        assert b"Sign out" in self.submit(f"{site.url}/login/", username="admin", password=password)

    def api(self, url, body=None):
        data = None if body is None else json.dumps(body).encode()
        return json.loads(self.get(Request(url, data, {"Content-Type": "application/json"})))

    def upload(self, address, rows):
        token = re.search(r'name="csrfmiddlewaretoken" value="([^"]*)"', self.get(address).decode())[1]
        body = (
            f'--cut\r\nContent-Disposition: form-data; name="file"; filename="fleet.csv"\r\n\r\n{rows}\r\n--cut--\r\n'
        )
        headers = {"Content-Type": "multipart/form-data; boundary=cut", "X-CSRFToken": token}
        with self.opener.open(Request(address, body.encode(), headers)) as response:
            return response.url
