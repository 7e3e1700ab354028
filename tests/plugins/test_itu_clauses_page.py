"""docs/clauses.md names every arrangement and rule of the five texts, and nothing else."""

import fnmatch
import re
from pathlib import Path

from itu_tables import DOCUMENTS

PAGE = (Path(__file__).parents[2] / "docs/clauses.md").read_text("utf-8")
PATTERNS = re.findall(r"`(f\d{3}-[^`]*)`", PAGE)


def rules(catalog):
    return [rule for rule in catalog.rules if rule.document and rule.document.id in DOCUMENTS]


def ids(catalog):
    return {item.id for item in (*catalog.select(DOCUMENTS).arrangements, *rules(catalog))}


def test_every_id_is_on_the_page(catalog):
    known = ids(catalog)
    assert known - {id for pattern in PATTERNS for id in fnmatch.filter(known, pattern)} == set()


def test_every_id_on_the_page_exists(catalog):
    known = ids(catalog)
    assert [pattern for pattern in PATTERNS if not fnmatch.filter(known, pattern)] == []


def test_the_page_gives_each_rule_its_severity(catalog):
    shown = set(re.findall(r"`([^`]+)` \((error|warning|note)\)", PAGE))
    assert shown == {(rule.id, rule.severity) for rule in rules(catalog)}
