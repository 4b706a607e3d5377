import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="JobRun",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("order", models.TextField()),
                ("lane", models.CharField(max_length=10)),
                ("asker", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(db_index=True, default="waiting", max_length=10)),
                ("ticket", models.UUIDField(null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("message", models.TextField(blank=True)),
                ("heard_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("size", models.PositiveBigIntegerField(default=0)),
                ("result", models.BinaryField(default=b"")),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
