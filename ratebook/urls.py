"""The site's routes and error pages."""

from django.contrib import admin
from django.urls import include, path

from manual.admin.signed_in import signed_in
from ratebook.api.routes import api
from ratebook.branding import views as branding
from ratebook.monitoring.metrics import metrics_page
from ratebook.serving.health import healthz, readyz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("readyz", readyz, name="readyz"),
    path("metrics", metrics_page, name="metrics"),
    path("", include("manual.urls")),
    path("", include("calculator.urls")),
    path("api/v1/", api.urls),
    path("", include("ratebook.people.urls")),
    path("brand.css", branding.stylesheet, name="brand-stylesheet"),
    path("brand.png", branding.logo, name="brand-logo"),
    path("admin/signed-in/", admin.site.admin_view(signed_in)),
    path("admin/", admin.site.urls),
]
handler400 = "ratebook.serving.errors.bad_request"
handler403 = "ratebook.serving.errors.forbidden"
handler404 = "ratebook.serving.errors.not_found"
handler429 = "ratebook.serving.errors.too_many_requests"  # django-allauth's
handler500 = "ratebook.serving.errors.server_error"
