from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("calculator", "0002_plan_prices_and_unchecked"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="fleetrun",
            name="doing",
        ),
        migrations.RemoveField(
            model_name="fleetrun",
            name="heard_at",
        ),
        migrations.RemoveField(
            model_name="fleetrun",
            name="percent",
        ),
    ]
