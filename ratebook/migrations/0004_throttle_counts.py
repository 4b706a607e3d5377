from django.core.management import call_command
from django.db import migrations


def make_table(apps, schema_editor):
    call_command("createcachetable", "ratebook_cache", database=schema_editor.connection.alias, verbosity=0)


class Migration(migrations.Migration):
    dependencies = [("ratebook", "0003_first_bundled_editions")]

    operations = [migrations.RunPython(make_table, migrations.RunPython.noop)]
