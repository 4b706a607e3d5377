"""The routes of signing in, which are all under login/, and of a brokerage's own page."""

from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path, re_path
from django.views.generic import TemplateView

from ratebook.people import brokerage_page, passwords, provider
from ratebook.people.environment import PROVIDER_ID
from ratebook.people.invitation_page import invitation_page

THE_PROVIDER = {"provider_id": PROVIDER_ID}
mail_sent = TemplateView.as_view(template_name="people/mail_sent.html")

urlpatterns = [
    # django-allauth finds its pages by the names that start with account_ and openid_connect_.
    *(path("login/", LoginView.as_view(), name=name) for name in ("login", "account_login", "account_signup")),
    path("login/forgotten/", passwords.ForgottenPassword.as_view(), name="account_reset_password"),
    path("login/forgotten/sent/", mail_sent, name="account_reset_password_done"),
    re_path(
        r"^login/reset/(?P<uidb36>[0-9a-z]{1,12})/(?P<key>[-0-9a-z]+)/$",
        passwords.NewPassword.as_view(),
        name="account_reset_password_from_key",
    ),
    path("login/invitation/<slug:secret>/", invitation_page, name="invitation"),
    path("login/provider/", provider.start, THE_PROVIDER, name="openid_connect_login"),
    path("login/provider/callback/", provider.callback, THE_PROVIDER, name="openid_connect_callback"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", passwords.PasswordChange.as_view(), name="password"),
    path("brokerage/", brokerage_page.brokerage_page, name="brokerage"),
    path("brokerage/details/", brokerage_page.details_page, name="brokerage-details"),
    path("brokerage/people/<int:pk>/remove/", brokerage_page.removal_page, name="brokerage-remove"),
    path("brokerage/invitations/<int:pk>/withdraw/", brokerage_page.withdraw_invitation, name="invitation-withdraw"),
]
