"""Files and values that reach the workbench are read as the commands read them."""

import json

import pytest

from tests.reading.samples import BASE, ods, xls


@pytest.mark.parametrize("route", ["check", "save", "sizes", "labels"])
def test_a_draft_that_is_nested_too_deep_is_refused(client, route):
    answer = client.post(f"/api/{route}", json={"data": {"roll": json.loads("[" * 99 + "]" * 99)}})
    assert answer.status_code == 422
    assert "deeper than the limit" in answer.json()["problems"][0]["message"]


def test_an_old_workbook_of_readings_is_fitted(client):
    table = xls([["shear rate [1/s]", "viscosity [Pa*s]"], [1, 10000], [100, 1000]])
    assert client.post("/api/fit-melt", files={"table": ("a.xls", table)}).json()["melt"]["flow_index"] == 0.5


def test_a_family_is_read_from_an_open_document_with_the_forms_labels(client):
    table = ods([["Имя", "Длина бочки, м"], ["a", 0.4], ["b", 0.0004]])
    files = {"design": json.dumps({"data": BASE}), "table": ("ряд.ods", table)}
    key = client.post("/api/family", data={"formats": "csv"}, files=files).json()["key"]
    first, second = client.follow(key)["content"]["rows"]["rows"]
    assert (first["status"], second["status"]) == ("ok", "invalid")
    assert "too short" in second["remark"]
