"""The manual names every hook, argument and key."""

import re
from pathlib import Path

import attrs
import pytest

import ritu_core
import ritu_core.commands
import ritu_core.helpers
from ritu_core._catalog.plugins import HOOKS
from ritu_core._model.diagnostics import ACKNOWLEDGEABLE, HARMLESS
from ritu_core._planfile import keys, rules

DOCS = Path(__file__).parents[3] / "docs"
CLASSES = """Document Erratum Gap Band ProtectedRange Arrangement Derivation Parameter Pairs Singles
Listed Restrict Join Split Shift Resize Rule Restriction Limit Area Clash Channel"""


def undocumented(names, page):
    code = " ".join(re.findall(r"`([^`]+)`", (DOCS / page).read_text("utf-8").replace("```", "\0")))
    return set(names) - set(re.findall(r"[\w-]+", code))


def test_every_hook_and_helper():
    names = [*HOOKS, *ritu_core.commands.__all__, *ritu_core.helpers.__all__]
    assert not undocumented(names, "plugin-reference.md")


@pytest.mark.parametrize("name", CLASSES.split())
def test_every_argument(name):
    arguments = [field.alias for field in attrs.fields(getattr(ritu_core, name))]
    assert not undocumented([name, *arguments], "plugin-reference.md")


def test_every_key_and_code():
    tables = (keys.DOCUMENT, keys.BAND, keys.STATED, keys.DERIVED, keys.FORMULA, keys.STEPS)
    names = [key for table in (*tables, keys.PARAMETER, rules.RULE, rules.AREA) for key in table]
    assert not undocumented([*names, *ACKNOWLEDGEABLE, *HARMLESS], "plan-files.md")
