import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("manual", "0002_edition_corrects"),
        ("ratebook", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="bundledmanual",
            name="digest",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.CreateModel(
            name="BundledEdition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.CharField(max_length=100)),
                (
                    "bundled",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="editions",
                        to="ratebook.bundledmanual",
                    ),
                ),
                (
                    "edition",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="manual.edition"
                    ),
                ),
            ],
        ),
    ]
