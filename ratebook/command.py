"""The `ratebook` command: Django's, with its own help, and a message in place of a traceback for a bad set-up."""

import gc
import os
import sys
from importlib import import_module
from textwrap import fill

import django
from django.core.management import CommandError, execute_from_command_line, get_commands, load_command_class
from django.db import DatabaseError, connection

from ratebook import __version__
from ratebook.environment import BadSetting

COLLECT_AFTER = 5000  # objects; at Python's default, the collector runs at every page and every few rows of a fleet
OWN_APPS = ("ratebook", "manual", "calculator")
ACCOUNT_COMMANDS = {
    "createsuperuser": "Makes an administrator's account.",
    "changepassword": "Sets an account's password.",
    "axes_reset_username": "Unlocks an account that wrong passwords locked.",
}


def main() -> None:
    gc.set_threshold(COLLECT_AFTER)
    try:
        try:
            run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        sys.exit(1)


def run(arguments: list[str]) -> None:
    if arguments in (["--version"], ["version"]):
        return print(f"Ratebook {__version__}")
    try:
        settings = "ratebook.pricing_settings" if arguments[:1] == ["quote"] else "ratebook.settings"
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", settings))
        if arguments in ([], ["--help"], ["-h"], ["help"]):
            return print(overview())
        execute_from_command_line(["ratebook", *arguments])
    except BadSetting as error:
        sys.exit(str(error))
    except DatabaseError as error:
        if "--traceback" in arguments:
            raise
        sys.exit(explain(error))
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        sys.exit(130)


def overview() -> str:
    from django.conf import settings

    django.setup()
    lines = ["Ratebook: a rate manual browser and premium calculator. To start it: ratebook serve", ""]
    own = sorted((OWN_APPS.index(app), name, app) for name, app in get_commands().items() if app in OWN_APPS)
    helps = {name: load_command_class(app, name).help for _, name, app in own}
    for name, does in (helps | ACCOUNT_COMMANDS).items():
        lines.append(fill(does, 100, initial_indent=f"  {name:21}", subsequent_indent=" " * 23))
    lines += ["", "ratebook COMMAND --help gives a command's options; ratebook help --commands lists Django's too."]
    return "\n".join([*lines, f"The data folder is {settings.RATEBOOK_HOME} (set RATEBOOK_HOME to move it)."])


def explain(error: DatabaseError) -> str:
    from ratebook.database import database_name, is_migrated

    try:
        if not is_migrated() and sys.argv[1] not in ("setup", "serve", "restore", "migrate"):
            return "The database is not set up for this release yet. Run: ratebook setup"
    except CommandError as newer:
        return str(newer)
    except DatabaseError:
        pass
    finally:
        connection.close()
    return f"Cannot use {database_name()}: {str(error).strip()}"
