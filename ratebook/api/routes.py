"""Gathers the routes of the API under /api/v1/."""

from ninja import NinjaAPI, Swagger

from ratebook.api.errors import explain_errors

api = NinjaAPI(
    title="Ratebook API",
    version="1",
    description="Read the manuals and price risks. Amounts are decimal strings, codes are text, and errors are JSON.",
    urls_namespace="api",
    # Without a validator, the page asks nothing of any other site.
    docs=Swagger(settings={"validatorUrl": None, "tryItOutEnabled": True}),
)
explain_errors(api)
api.add_router("", "manual.api.search.router")
api.add_router("", "manual.api.manuals.router")
api.add_router("", "manual.api.tables.router")
api.add_router("", "calculator.api.plans.router")
api.add_router("", "calculator.api.quotes.router")
