import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

PAGE = "/admin/branding/brand/"


def picture():
    file = io.BytesIO()
    Image.new("RGB", (300, 100), "navy").save(file, "JPEG")
    return SimpleUploadedFile("logo.jpg", file.getvalue())


def test_every_page_takes_the_name_logo_and_colour(admin_client, client, settings):
    admin_client.post(PAGE, {"name": "Prairie <Mutual>", "colour": "#7a1020", "new_logo": picture()})
    settings.RATEBOOK_REQUIRE_LOGIN = True
    for page in (client.get("/login/"), admin_client.get("/")):
        for part in ("Prairie &lt;Mutual&gt;", "/brand.png?v=", "/brand.css?v="):
            assert part in page.text, page.request["PATH_INFO"]
    assert "Prairie &lt;Mutual&gt; admin" in admin_client.get("/admin/").text
    assert "--accent: #7a1020" in client.get("/brand.css").text
    assert Image.open(io.BytesIO(client.get("/brand.png").content)).format == "PNG"


def test_a_colour_too_pale_to_read_is_refused_with_one_that_would_do(admin_client):
    refusal = admin_client.post(PAGE, {"name": "Prairie", "colour": "#ffcc00"}).context["form"].errors["colour"][0]
    assert "too pale" in refusal
    assert admin_client.post(PAGE, {"name": "Prairie", "colour": refusal[-7:]}).status_code == 302


def test_a_colour_is_only_a_colour(admin_client):
    assert "hexadecimal" in admin_client.post(PAGE, {"name": "Prairie", "colour": "red;}a{"}).text


def test_a_refused_form_offers_the_darker_colour_and_asks_for_the_logo_again(admin_client):
    page = admin_client.post(PAGE, {"name": "Prairie", "colour": "#ffd400", "new_logo": picture()})
    assert 'value="#836c00"' in page.text
    assert "Choose the logo again" in page.text
