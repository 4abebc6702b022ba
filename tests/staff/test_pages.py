import re
from html import unescape

import pytest
from django.apps import apps
from django.contrib import admin

from core.staff.base import ListOnlyAdmin, StaffAdmin, TenantRowAdmin, list_url
from tests.staff.rows import MARKUP, add_tenant, everything
from tests.support.queries import assert_queries_do_not_grow

UNUSED = {"auth.Group", "auth.Permission", "contenttypes.ContentType"}
MODELS = [model for model in apps.get_models() if model._meta.label not in UNUSED]
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model._meta.label)


def test_every_model_is_registered_on_the_closed_base():
    assert set(admin.site._registry) == set(MODELS)
    assert all(isinstance(each, StaffAdmin) for each in admin.site._registry.values())


@each_model
@pytest.mark.slow
def test_its_list_filters_and_details_open_and_hold_no_secret(model, partner, master):
    url = list_url(model)
    listing = master.pages.get(url)
    assert listing.context["cl"].result_count
    main = listing.text.partition("<main")[2]
    links = {url + unescape(query) for query in re.findall(r'href="(\?[^"]+)"', main)}
    details = set(re.findall(rf'href="({url}[^"]+/change/)', main))
    assert bool(details) != isinstance(admin.site.get_model_admin(model), ListOnlyAdmin)
    pages = [master.pages.get(each) for each in details]
    for page in pages:
        links |= set(re.findall(r'href="(/admin/[^"?]+/\?\w+=[^"]+)"', page.text))
    pages += [listing, *(master.pages.get(link) for link in links)]
    pages += [master.pages.get(url, {"q": term}) for term in ("ü%'", "9" * 30)]

    for page in pages:
        assert page.status_code == 200, page.request
        assert [text for text in [*partner.secrets, MARKUP, "<style"] if text in page.text] == []


@each_model
@pytest.mark.slow
def test_its_queries_do_not_grow_and_search_finds_one_tenant(model, partner, master):
    assert_queries_do_not_grow(master.pages, list_url(model), add_tenant)

    if isinstance(admin.site.get_model_admin(model), TenantRowAdmin):
        found = master.pages.get(list_url(model), {"q": f" {partner.email.upper()} "})
        assert {row.account_email for row in found.context["cl"].result_list} == {partner.email}


@each_model
def test_nothing_is_added_or_deleted_and_only_plans_change(model, partner, master):
    url, row = list_url(model), everything(model._meta.label)[0]
    master.pages.post(url, {"action": "delete_selected", "_selected_action": row.pk, "post": "yes"})

    assert master.pages.post(f"{url}add/").status_code == 403
    assert master.pages.post(f"{url}{row.pk}/delete/", {"post": "yes"}).status_code == 403
    changed = master.pages.post(f"{url}{row.pk}/change/")
    assert changed.status_code == (200 if model._meta.label == "billing.Plan" else 403)
    assert row in everything(model._meta.label)


def test_a_hidden_column_cannot_be_filtered_on(master):
    assert master.pages.get("/admin/accounts/user/?password__startswith=m").status_code == 400


def test_there_is_one_sign_in(client, owner):
    assert client.get("/admin/").url == "/login?next=/admin/"
    assert client.get("/admin/login/").status_code == 404
    assert owner.pages.get("/admin/").status_code == 403


@pytest.mark.parametrize(
    ("path", "term"), [("sessions_app/session", "ZÜRICH"), ("billing/invoice", " inv-00001")]
)
def test_search_takes_a_value_as_people_type_it(path, term, partner, master):
    assert master.pages.get(f"/admin/{path}/", {"q": term}).context["cl"].result_count == 1
