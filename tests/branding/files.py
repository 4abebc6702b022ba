from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from rest_framework.test import APIClient

SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 150 32">'
    '<circle cx="16" cy="16" r="14" fill="#7a1f3d"/>'
    '<text x="36" y="23" font-size="20" font-family="serif">Café Müller</text></svg>'
)


def encoded(image=None, kind="PNG", **options):
    output = BytesIO()
    (image or Image.new("RGB", (40, 20), "red")).save(output, kind, **options)
    return output.getvalue()


def upload(partner, content, name="logo.png"):
    file = SimpleUploadedFile(name, content, "image/png")
    return partner.client.post("/api/v1/branding/logo", {"file": file}, format="multipart")


def served(partner, content, name="logo.png"):
    response = upload(partner, content, name)
    assert response.status_code == 200, response.content
    return APIClient().get(response.json()["logo_url"])


def served_image(partner, content):
    return Image.open(BytesIO(served(partner, content).content))
