"""The site's routes and error pages."""

from django.contrib import admin
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from ratebook.access.passwords import PasswordChange
from ratebook.api.routes import api
from ratebook.serving.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("manual.urls")),
    path("", include("calculator.urls")),
    path("api/v1/", api.urls),
    path("login/", LoginView.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", PasswordChange.as_view(), name="password"),
    path("admin/", admin.site.urls),
]
handler400 = "ratebook.serving.errors.bad_request"
handler403 = "ratebook.serving.errors.forbidden"
handler404 = "ratebook.serving.errors.not_found"
handler500 = "ratebook.serving.errors.server_error"
