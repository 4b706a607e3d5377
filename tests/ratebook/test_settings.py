import pytest

from ratebook import environment
from ratebook.environment import BadSetting
from tests.sites import Site

READERS = {
    "switch": environment.switch,
    "count": lambda name: environment.count(name, 1),
    "hosts": environment.hosts,
    "url": lambda name: environment.site_url(name).geturl(),
    "zone": lambda name: environment.time_zone(name, "UTC"),
    "chosen": lambda name: environment.chosen(name, ["a", "b"]),
    "secret": environment.secret,
    "database": environment.postgresql,
}


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        ("switch", " True ", True),
        ("switch", "0", False),
        ("count", "0", 0),
        ("count", "", 1),
        ("hosts", "Rates.example.com, .example.org [::1]", ["rates.example.com", ".example.org", "[::1]"]),
        ("url", "HTTPS://Rates.example.com:443/", "https://rates.example.com"),
        ("url", "http://[::1]:8443", "http://[::1]:8443"),
        ("zone", "America/St_Johns", "America/St_Johns"),
        ("chosen", "none", []),
        ("chosen", "b", ["b"]),
        ("chosen", "", ["a", "b"]),
        ("database", " ", None),
    ],
)
def test_values_as_people_write_them(monkeypatch, reader, text, value):
    monkeypatch.setenv("SOME_SETTING", text)
    assert READERS[reader]("SOME_SETTING") == value


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        ("switch", "ture"),
        ("count", "-1"),
        ("hosts", "https://rates.example.com"),
        ("hosts", "rates.example.com:8000"),
        ("url", "rates.example.com"),
        ("url", "https://example.com/rates/"),
        ("url", "https://example.com:99999"),
        ("zone", "Eastern"),
        ("zone", "America"),
        ("zone", "../UTC"),
        ("chosen", "a,c"),
        ("secret", "hunter2"),
        ("database", "mysql://rates:hunter2@localhost/rates"),
        ("database", "postgresql://rates:hunter2#@localhost/rates"),
        ("database", "postgresql://rates:hunter2@localhost"),
        ("database", "hunter2"),
    ],
)
def test_a_bad_value_names_its_variable_and_repeats_no_secret(monkeypatch, reader, text):
    monkeypatch.setenv("SOME_SETTING", text)
    with pytest.raises(BadSetting, match="SOME_SETTING") as refusal:
        READERS[reader]("SOME_SETTING")
    assert "hunter2" not in str(refusal.value)


def test_the_command_gives_one_line_for_a_bad_setting_or_folder(tmp_path):
    (tmp_path / "file").touch()
    for env in ({"RATEBOOK_REQUIRE_LOGIN": "ture"}, {"RATEBOOK_HOME": str(tmp_path / "file")}):
        done = Site(tmp_path).run("serve", check=False, **env)
        assert done.returncode == 1 and done.stderr.count("\n") == 1 and next(iter(env)) in done.stderr


def test_a_database_that_does_not_answer_is_named(tmp_path):
    done = Site(tmp_path).run("setup", check=False, DATABASE_URL=f"postgresql://rates:hunter2@/rates?host={tmp_path}")
    assert done.stderr.startswith("Cannot use the PostgreSQL database “rates”") and "hunter2" not in done.stderr


def test_the_documented_set_up_passes_djangos_deployment_checks(tmp_path):
    site = Site(tmp_path, RATEBOOK_URL="https://rates.example.com", RATEBOOK_REQUIRE_LOGIN="true")
    assert site.run("check", "--deploy").stdout == "System check identified no issues (0 silenced).\n"
    assert (tmp_path / "secret-key").stat().st_mode & 0o777 == 0o600


def test_help_lists_ratebooks_own_commands(tmp_path):
    said = Site(tmp_path).run("--help").stdout
    assert all(f"\n  {name} " in said for name in ("serve", "quote", "backup")) and "runserver" not in said
    assert Site(tmp_path).run("--version").stdout.startswith("Ratebook ")
