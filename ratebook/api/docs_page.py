"""The OpenAPI document as a page. Drawn on the server, it needs no script and nothing from another site."""

from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Json = dict[str, Any]


class Member(NamedTuple):
    """A parameter, a response or a field."""

    name: str
    kind: str
    link: str  # the schema that the kind names, if any
    about: str


class OpenApiPage(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        document = api.get_openapi_schema(path_params=kwargs)
        schemas = document["components"]["schemas"]
        context = {
            "info": document["info"],
            "document_url": self.get_openapi_url(api, kwargs),
            "operations": [
                _operation(method, path, operation)
                for path, methods in document["paths"].items()
                for method, operation in methods.items()
            ],
            "schemas": {name: _fields(schemas[name]) for name in sorted(schemas)},
        }
        return render(request, "api/page.html", context)


def _operation(method: str, path: str, operation: Json) -> Json:
    body = _json_schema(operation.get("requestBody", {}))
    return operation | {
        "method": method.upper(),
        "path": path,
        "parameters": [
            _member(each["name"], each["schema"]) for each in operation["parameters"] if each["in"] != "path"
        ],
        "body": _fields(body) or ([_member("The body", body)] if body else []),
        "responses": [
            _member(str(status), _json_schema(response) | {"description": response["description"]})
            for status, response in sorted(operation["responses"].items())
        ],
    }


def _json_schema(part: Json) -> Json:
    return part.get("content", {}).get("application/json", {}).get("schema", {})


def _fields(schema: Json) -> list[Member]:
    return [_member(name, field) for name, field in schema.get("properties", {}).items()]


def _member(name: str, schema: Json) -> Member:
    return Member(name, *_kind(schema), schema.get("description", ""))


def _kind(schema: Json) -> tuple[str, str]:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return name, name
    if "enum" in schema:
        return " | ".join(map(str, schema["enum"])), ""
    if "anyOf" in schema:
        kinds, links = zip(*map(_kind, schema["anyOf"]), strict=True)
        return " or ".join(kinds), max(links)
    for words, inner in (("list of", schema.get("items")), ("object of", schema.get("additionalProperties"))):
        if isinstance(inner, dict) and inner:
            kind, link = _kind(inner)
            return f"{words} {kind}", link
    return schema.get("format") or schema.get("type", "any"), ""
