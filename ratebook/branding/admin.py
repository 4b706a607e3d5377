"""The admin page for the brand. There is only one, so its list is its form."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path

from manual.brokerages.logos import LogoForm
from ratebook.branding.colours import nearest_readable
from ratebook.branding.models import Brand


class BrandForm(LogoForm):
    class Meta:
        model = Brand
        fields = ["name", "colour"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["colour"].widget.input_type = "color"


@admin.register(Brand)
class BrandAdmin(admin.ModelAdmin):
    def get_urls(self) -> list[URLPattern]:
        return [path("", self.admin_site.admin_view(self.page), name="branding_brand_changelist")]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def page(self, request: HttpRequest) -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        sent = [request.POST, request.FILES] if request.method == "POST" else []
        form = BrandForm(*sent, instance=Brand.objects.first() or Brand())
        if form.is_valid():
            form.save()
            messages.success(request, "The site now has this name, logo and colour.")
            return redirect(request.path)
        if form.has_error("colour", "pale"):
            # A colour picker is no place to type a code, so the one that would do is put in it.
            form.data = request.POST.dict() | {"colour": nearest_readable(request.POST["colour"].strip())}
        title = "Name, logo and colour"
        context = self.admin_site.each_context(request) | {"title": title, "trail": [(title, "")], "form": form}
        return TemplateResponse(request, "admin/branding/brand.html", context)
