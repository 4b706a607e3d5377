"""Opens an admin page and sends its form back as a browser without scripts would."""

from html import unescape
from html.parser import HTMLParser

from django.utils.html import strip_tags

from manual.admin.navigation import admin_url


class Page(HTMLParser):
    def __init__(self, user, response):
        super().__init__()
        self.user, self.response, self.status = user, response, response.status_code
        self.url = f"{response.request['PATH_INFO']}?{response.request['QUERY_STRING']}"
        self.html = response.content.decode()
        self.forms, self.open = [], None
        self.feed(self.html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.forms.append((attrs, {}))
        elif tag == "option" and self.open and (not self.open[-1] or "selected" in attrs):
            self.open[-1] = [attrs["value"]]
        elif tag in ("input", "select", "textarea") and "name" in attrs and "disabled" not in attrs:
            kind = attrs.get("type")
            if kind == "submit" or (kind in ("checkbox", "radio") and "checked" not in attrs):
                return
            values = self.forms[-1][1].setdefault(attrs["name"], [])
            typed = (attrs.get("value") or "on" * (kind == "checkbox")).replace("\n", "")
            values.append([typed] if tag == "input" else [])
            self.open, self.in_text = (None if tag == "input" else values), tag == "textarea"

    def handle_data(self, data):
        if self.open and self.in_text:
            self.open[-1] = [data.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None

    @property
    def text(self):
        return " ".join(unescape(strip_tags(self.html)).split())

    def _form(self, index):
        posts = [form for form in self.forms if form[0].get("method") == "post" and form[0].get("id") != "logout-form"]
        attrs, fields = posts[index]
        return attrs.get("action") or self.url, {name: list(map("".join, values)) for name, values in fields.items()}

    def value(self, name):
        return self._form(0)[1][name][0]

    def values(self, name):
        return self._form(0)[1][name]

    def submit(self, form=0, /, **changes):
        """A change of None unticks a box."""
        action, fields = self._form(form)
        sent = {name: value for name, value in (fields | changes).items() if value is not None}
        return Page(self.user, self.user.client.post(action, sent, follow=True))


def visit(user, url):
    return Page(user, user.client.get(url, follow=True))


def page_of(user, record, action="change", *args):
    return visit(user, admin_url(type(record), action, record.pk, *args))


def fresh(record):
    return type(record).objects.filter(pk=record.pk).first()
