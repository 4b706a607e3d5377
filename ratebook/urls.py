from django.contrib import admin
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from ratebook.access.passwords import PasswordChange
from ratebook.api import api
from ratebook.health import healthz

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
handler400 = "ratebook.errors.bad_request"
handler403 = "ratebook.errors.forbidden"
handler404 = "ratebook.errors.not_found"
handler500 = "ratebook.errors.server_error"
