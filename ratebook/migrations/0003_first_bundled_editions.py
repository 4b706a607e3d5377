"""Release 0.1.0 kept no record of the editions that it loaded, so they are recognised by their contents."""

import json
from hashlib import sha256

from django.db import migrations

SHIPPED = {
    ("intact-north", "2025"): "de180a5665131f1fee27a034fd7de93e",
    ("fa-nl-taxi", "current"): "a772b48ee386bf60106cb297d5ee2b80",
    ("fa-nl-taxi", "proposed"): "03bd17d84eb6517a027d3ea4dcdfd6e5",
    ("echelon-qc", "2025"): "f1db5e662e2caff179dd4d20a083ba5c",
    ("qpf6", "2009"): "f37e1ae69cb7f72c4b22736310e95177",
    ("western-conditions", "2025"): "1d338ecd13637d5e718694a4535847b9",
}


def digest_of(apps, edition):
    def parts(model):
        return apps.get_model(model).objects.filter(edition=edition)

    contents = [
        {section.slug: section.body for section in parts("manual.Section")},
        {table.slug: table.rows for table in parts("manual.Table")},
        {plan.slug: [step["formula"] for step in plan.steps] for plan in parts("calculator.Plan")},
        {plan.slug: [[rule["when"], rule["outcome"]] for rule in plan.rules] for plan in parts("calculator.Plan")},
    ]
    return sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()[:32]


def record_editions(apps, schema_editor):
    for bundled in apps.get_model("ratebook.BundledManual").objects.all():
        for edition in bundled.manual.editions.exclude(status="draft"):
            shipped = SHIPPED.get((bundled.folder, edition.slug))
            if shipped and shipped == digest_of(apps, edition):
                bundled.editions.create(slug=edition.slug, edition=edition)
    schema_editor.connection.check_constraints()  # PostgreSQL alters no table that has checks pending


class Migration(migrations.Migration):
    dependencies = [("calculator", "0001_initial"), ("ratebook", "0002_bundled_editions")]

    operations = [migrations.RunPython(record_editions, migrations.RunPython.noop)]
