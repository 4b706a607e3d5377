"""Everything that an operator may change comes from the environment: see docs/deployment.md."""

from datetime import timedelta

import django_stubs_ext

from ratebook import environment
from ratebook.home import BUNDLED, build_digest, data_folder, secret_key
from ratebook.people.environment import mail_server, sign_in_provider

django_stubs_ext.monkeypatch()

RATEBOOK_HOME = data_folder()
RATEBOOK_FIXTURES = BUNDLED / "fixtures"
RATEBOOK_BUNDLED_MANUALS = environment.chosen(
    "RATEBOOK_BUNDLED_MANUALS", sorted(path.parent.name for path in RATEBOOK_FIXTURES.glob("*/manual.yaml"))
)
RATEBOOK_REQUIRE_LOGIN = environment.switch("RATEBOOK_REQUIRE_LOGIN")
RATEBOOK_WORKER = environment.switch("RATEBOOK_WORKER", default=True)
RATEBOOK_PRINT_AHEAD = environment.switch("RATEBOOK_PRINT_AHEAD", default=True)
RATEBOOK_ACCESS_LOG = environment.switch("RATEBOOK_ACCESS_LOG")
RATEBOOK_METRICS_TOKEN = environment.token("RATEBOOK_METRICS_TOKEN")
RATEBOOK_BUILD = build_digest
RATEBOOK_SECRET_KEY = environment.secret("RATEBOOK_SECRET_KEY")

SECRET_KEY = RATEBOOK_SECRET_KEY or secret_key(RATEBOOK_HOME)
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *environment.hosts("RATEBOOK_HOSTS")]

_url = environment.site_url("RATEBOOK_URL")
RATEBOOK_URL = _url.geturl() if _url else ""
if _url:
    ALLOWED_HOSTS.append(_url.netloc.removesuffix(f":{_url.port}"))
    CSRF_TRUSTED_ORIGINS = [RATEBOOK_URL]
if _url and _url.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _url.netloc
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
RATEBOOK_PROXIES = environment.count("RATEBOOK_PROXIES", default=1 if RATEBOOK_URL.startswith("https:") else 0)

INSTALLED_APPS = [
    "ratebook",
    "ratebook.branding",
    "manual",
    "manual.access",
    "manual.approvals",
    "manual.brokerages",
    "manual.jobs",
    "manual.missed_searches",
    "manual.sources",
    "calculator",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "ratebook.people",
    "axes",
    "django_htmx",
    "django_tables2",
    "django_tasks",
    "django_tasks_db",
    "ninja",
    "simple_history",
]
MIDDLEWARE = [
    "ratebook.monitoring.timing.time_requests",
    "django.middleware.security.SecurityMiddleware",
    "ratebook.serving.content_policy.content_policy",
    "ratebook.api.errors.json_errors",
    "ratebook.serving.static_files.StaticFiles",
    "ratebook.serving.request_size.limit_size",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "ratebook.access.gate.gate",
    "ratebook.access.visitor_limits.limit_visitors",
    "manual.access.staff_guard.StaffGuard",
    "simple_history.middleware.HistoryRequestMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "ratebook.urls"
WSGI_APPLICATION = "ratebook.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BUNDLED / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "ratebook.branding.views.brand",
                "ratebook.people.sign_in.provider",
            ]
        },
    }
]

_sqlite = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": RATEBOOK_HOME / "ratebook.sqlite3",
    "CONN_MAX_AGE": None,
    "OPTIONS": {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 30},
}
DATABASES = {"default": environment.postgresql("DATABASE_URL") or _sqlite}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# It holds only the throttles' counts, which every server must share.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "ratebook_cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": ["short", "printing", "long"]}}

SESSION_ENGINE = "ratebook.access.sessions"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a page of the table editor has a field for each cell
CSRF_FAILURE_VIEW = "ratebook.serving.errors.csrf_failure"
AUTHENTICATION_BACKENDS = ["ratebook.access.backend.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# By name and address together, so that a stranger cannot lock a broker out from elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = "ratebook.access.throttle.failure_limit"
AXES_USERNAME_CALLABLE = "ratebook.access.throttle.name_tried"
AXES_CLIENT_IP_CALLABLE = "ratebook.access.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "ratebook.access.throttle.locked_out"
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["csrfmiddlewaretoken"]

_mail = mail_server(can_link_safely=bool(RATEBOOK_URL) or "*" not in ALLOWED_HOSTS)
RATEBOOK_SENDS_MAIL = _mail is not None
if _mail:
    EMAIL_HOST, EMAIL_PORT, DEFAULT_FROM_EMAIL = _mail.host, _mail.port, _mail.sender
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail.user, _mail.password
    EMAIL_USE_SSL, EMAIL_USE_TLS = _mail.tls_at_once, _mail.starttls
EMAIL_TIMEOUT = 10
PASSWORD_RESET_TIMEOUT = 2 * 3600
ACCOUNT_ADAPTER = "ratebook.people.passwords.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "none"  # an invitation or the provider does it
ACCOUNT_RATE_LIMITS = {"reset_password": "20/h/ip,3/h/key", "reset_password_from_key": "30/h/ip"}

RATEBOOK_PROVIDER = sign_in_provider()
SOCIALACCOUNT_PROVIDERS = RATEBOOK_PROVIDER.for_allauth() if RATEBOOK_PROVIDER else {}
SOCIALACCOUNT_ADAPTER = "ratebook.people.provider.ProviderAdapter"
SOCIALACCOUNT_LOGIN_ON_GET = True  # the content security policy lets no form lead to another site

LANGUAGE_CODE = "en-ca"
USE_I18N = False
FORMAT_MODULE_PATH = "ratebook.formats"
TIME_ZONE = environment.time_zone("RATEBOOK_TIME_ZONE", "America/Toronto")
DATE_FORMAT = "j F Y"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BUNDLED / "static"]
# Served straight from the packages, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.InMemoryStorage"},
    "staticfiles": {"BACKEND": "ratebook.serving.static_files.VersionedStorage"},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"dated": {"format": "%(asctime)s %(levelname)s %(message)s"}},
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "dated"},
        "output": {"class": "logging.StreamHandler", "formatter": "dated", "stream": "ext://sys.stdout"},
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "ratebook.access_log": {"level": "INFO", "handlers": ["output"], "propagate": False},
        "django.request": {"level": "ERROR"},
        # The visitor is told the cause; a traceback for each stray request would only fill the log.
        "django.security.DisallowedHost": {"level": "CRITICAL"},
    },
}
