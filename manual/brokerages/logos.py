"""Checks an uploaded logo and draws it afresh, so that nothing but its pixels is kept."""

import io
import warnings
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from PIL import Image, ImageOps

MAX_LOGO_BYTES = 2 * 2**20
MAX_LOGO_PIXELS = 16_000_000
STORED_SIZE = (600, 200)  # sharp on paper at two inches wide
FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
NOT_A_PICTURE = "This is not a PNG, JPEG, GIF or WebP picture, or it is damaged. Save the logo as a PNG and try again."
TOO_MANY_PIXELS = f"The picture has more than {MAX_LOGO_PIXELS // 10**6} million pixels. Save a smaller one."


def read_logo(data: bytes) -> bytes:
    """Raises ValidationError."""
    if len(data) > MAX_LOGO_BYTES:
        raise ValidationError(f"The logo is larger than {MAX_LOGO_BYTES // 2**20} MB. Save a smaller one.")
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=FORMATS) as upload:
            if upload.width * upload.height > MAX_LOGO_PIXELS:
                raise ValidationError(TOO_MANY_PIXELS)
            upload.verify()
        logo = ImageOps.exif_transpose(Image.open(io.BytesIO(data), formats=FORMATS)).convert("RGBA")
    except Image.DecompressionBombError:
        raise ValidationError(TOO_MANY_PIXELS) from None
    except (OSError, ValueError, SyntaxError):  # Pillow's ways of saying that a file is damaged
        raise ValidationError(NOT_A_PICTURE) from None
    logo.thumbnail(STORED_SIZE)
    logo.info.clear()
    stored = io.BytesIO()
    logo.save(stored, "PNG", optimize=True)
    return stored.getvalue()


class LogoForm(forms.ModelForm):
    """For a model with a `logo`."""

    new_logo = forms.FileField(
        label="Logo",
        required=False,
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg,image/gif,image/webp"}),
        help_text=f"PNG, JPEG, GIF or WebP, up to {MAX_LOGO_BYTES // 2**20} MB.",
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            self.fields["remove_logo"].widget = forms.HiddenInput()

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        return read_logo(upload.read(MAX_LOGO_BYTES + 1)) if upload else b""

    def full_clean(self) -> None:
        super().full_clean()
        # A browser empties a file box when the form comes back.
        if self.errors and self.cleaned_data.get("new_logo"):
            self.add_error("new_logo", "Choose the logo again, since nothing was saved.")

    def save(self, commit: bool = True) -> Any:
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo = self.cleaned_data["new_logo"]
        return super().save(commit)
