from ninja import NinjaAPI

api = NinjaAPI(title="Ratebook API", version="1", urls_namespace="api")
api.add_router("", "calculator.api.router")
