"""The PDFs that a manual's editions were imported from. Sections and tables name theirs by its digest."""

from django.db import models

from manual.models import Manual, Section, Table


class SourceDocument(models.Model):
    manual = models.ForeignKey(Manual, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    figures = models.JSONField()  # for each page, the figures that it prints outside its headers and contents

    class Meta:
        constraints = [models.UniqueConstraint(fields=["manual", "digest"], name="one_source_document_a_digest")]
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


def delete_unused(manual: Manual) -> None:
    for document in SourceDocument.objects.filter(manual=manual).only("digest"):
        using = {"edition__manual": manual, "source__document": document.digest}
        if not (Section.objects.filter(**using).exists() or Table.objects.filter(**using).exists()):
            document.delete()
