"""The site's one brand."""

import uuid
from typing import Any

from django.db import models

from ratebook.branding.colours import validate_colour


class Brand(models.Model):
    name = models.CharField(max_length=60, default="Ratebook", help_text="At the top of every page, and in email.")
    colour = models.CharField(
        max_length=7, default="#0b5a75", validators=[validate_colour], help_text="Of the masthead, links and buttons."
    )
    logo = models.BinaryField(blank=True, default=b"")  # a PNG that `read_logo` made
    has_logo = models.BooleanField(default=False, editable=False)  # so that a page need not read the logo
    stamp = models.UUIDField(null=True, editable=False)  # in the addresses of its files, which browsers keep

    class Meta:
        verbose_name = verbose_name_plural = "name, logo and colour"
        default_permissions = ["change"]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.pk, self.has_logo, self.stamp = 1, bool(self.logo), uuid.uuid4()
        super().save(*args, **kwargs)

    @classmethod
    def current(cls) -> "Brand":
        return next(iter(cls.objects.raw("SELECT id, name, colour, has_logo, stamp FROM branding_brand")), cls())
