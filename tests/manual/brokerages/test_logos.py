import io

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, PngImagePlugin
from pypdf import PdfReader

from manual.brokerages.logos import MAX_LOGO_BYTES, read_logo
from manual.brokerages.models import Brokerage
from manual.printing.paper import render_pdf


def picture(kind="PNG", size=(1200, 300), mode="RGB", **options):
    file = io.BytesIO()
    Image.new(mode, size).save(file, kind, **options)
    return file.getvalue()


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "P"), ("JPEG", "CMYK"), ("GIF", "L"), ("WEBP", "RGBA")])
def test_a_logo_becomes_a_small_png(kind, mode):
    logo = Image.open(io.BytesIO(read_logo(picture(kind, mode=mode))))
    assert (logo.format, logo.size) == ("PNG", (600, 150))


def test_only_its_pixels_are_kept():
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Comment", "hidden words")
    stored = read_logo(picture(pnginfo=notes) + b"<script>")
    assert b"hidden words" not in stored and b"<script>" not in stored


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG"),
        (picture("BMP", (10, 10)), "not a PNG"),
        (picture()[:200], "damaged"),
        (picture(size=(5000, 4000), mode="1"), "16 million pixels"),
        (bytes(MAX_LOGO_BYTES + 1), "larger than 2 MB"),
    ],
    ids=["svg", "bmp", "cut short", "pixels", "bytes"],
)
def test_a_bad_logo_is_refused_with_its_cause(data, cause):
    with pytest.raises(ValidationError, match=cause):
        read_logo(data)


def test_the_admin_stores_keeps_and_removes_a_logo_that_prints(admin_client):
    upload = SimpleUploadedFile("logo.jpg", picture("JPEG"))
    admin_client.post("/admin/brokerages/brokerage/add/", {"name": "North", "new_logo": upload})
    change = f"/admin/brokerages/brokerage/{Brokerage.objects.get().pk}/change/"
    admin_client.post(change, {"name": "Northern"})
    pdf = render_pdf(f'<img src="{Brokerage.objects.get(name="Northern").logo_uri}">')
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1
    admin_client.post(change, {"name": "Northern", "remove_logo": "on"})
    assert Brokerage.objects.get().logo_uri == ""
