"""YAML as people, editors and Windows save it."""

import codecs
import json
import unicodedata
from typing import Literal

import pytest
import yaml
from pydantic import BaseModel, ConfigDict

from hangarplan.files import load_document, load_instance, yaml_reader
from tests.files.support import SAMPLES, SMALL, faults, only_fault, sample, small, written

SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "declared code page": lambda text: f"# encoding: cp1252\n{text}".encode("cp1252"),
    "saved again as utf-8": lambda text: f"# encoding: cp1252\n{text}",
    "loose accents": lambda text: unicodedata.normalize("NFD", text),
    "document marks": lambda text: f"---\n{text}...\n",
    "json": lambda text: json.dumps(yaml.load(text, yaml.BaseLoader), indent="\t"),
}


@pytest.mark.parametrize("form", SAVED)
def test_each_form_gives_the_same_instance(tmp_path, form):
    path = written(tmp_path, SAVED[form](sample("instance.yaml")))
    assert load_instance(path) == load_instance(SAMPLES / "instance.yaml")


def test_an_unnamed_code_page_is_refused_where_it_matters(tmp_path):
    assert load_instance(written(tmp_path, f"# café\n{SMALL}".encode("cp1252"))).requests
    fault = only_fault(written(tmp_path, SMALL.replace("id: A", "id: Ä").encode("cp1252")))
    assert "line 8" in fault
    assert "# encoding: cp1252" in fault


def test_it_works_without_libyaml(monkeypatch):
    expected = load_instance(SAMPLES / "instance.yaml")
    monkeypatch.setattr(yaml_reader, "_LOADER", yaml.BaseLoader)
    assert load_instance(SAMPLES / "instance.yaml") == expected


@pytest.mark.parametrize(
    "name", ["NO", "on", "0123", "1e3", "12:30", "1.10", "0x1F", "2027-01-04", ".nan", "="]
)
def test_ids_stay_as_typed(tmp_path, name):
    assert load_instance(small(tmp_path, "id: A", f"id: {name}")).requests[0].id == name


@pytest.mark.parametrize("text", ["5e3", "5000.0", "5_000", "05000", "+5000", "'5000'"])
def test_numbers_are_decimal(tmp_path, text):
    assert load_instance(small(tmp_path, "5000", text)).requests[0].penalties.reject == 5000


@pytest.mark.parametrize("text", ["12:30", "12.5 h", "12:30:00"])
def test_a_duration_may_have_minutes(tmp_path, text):
    path = small(tmp_path, "eta: 0", f"eta: 0, min_stay_hours: {text}")
    assert load_instance(path).requests[0].min_stay_hours == 12.5


def test_anchors_and_merges(tmp_path):
    path = small(tmp_path, "- {id: A", "- &first {id: A", "  - {id: B, <<: *first, etd: 72}\n")
    assert [(r.id, r.type.name, r.etd) for r in load_instance(path).requests] == [
        ("A", "Box", 48),
        ("B", "Box", 72),
    ]


class Step(BaseModel):
    model_config = ConfigDict(extra="forbid")
    label: str
    seconds: float = 1


class Batch(BaseModel):
    format: Literal[1]
    steps: list[Step]


def test_any_model_gets_the_same_reading(tmp_path):
    path = written(tmp_path, "format: 1\r\nsteps: [{label: 007, seconds: 1e2}]".encode("utf-16"))
    assert load_document(path, Batch).steps == [Step(label="007", seconds=100)]
    path = written(tmp_path, "format: 1\nsteps:\n- lable: a\n- {label: b, seconds: long}")
    first, second = faults(path, lambda path: load_document(path, Batch))
    assert first.endswith("line 3, steps[0].lable: unknown key 'lable'. Did you mean 'label'?")
    assert "line 4, steps[1].seconds: expected a number" in second
