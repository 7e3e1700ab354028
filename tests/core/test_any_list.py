"""From bytes to a report: any list gives a ritu error, or every row back and no formula."""

import csv
import io
import json

from hypothesis import given
from hypothesis import strategies as st

from ritu_core import RituError, check, read_links

cells = st.sampled_from(
    [
        *("10735", "11225", "14,515 GHz", "7442.0", "3730", "28M0D7W", "40", "1e999999999", "0"),
        *("H", "v", "H/V", "A", "a ", "B", "yes", "-", "nan", "", "=1+1", " @x", '"', '"x,y"'),
    ]
) | st.text(max_size=4)
FIELDS = [
    "rx",
    "width",
    "site",
    "far_site",
    "polarization",
    "antenna",
    "international",
    "id",
    "row",
]


@st.composite
def lists(draw):
    header = ["tx", *draw(st.lists(st.sampled_from(FIELDS), unique=True))]
    row = st.lists(cells, min_size=len(header), max_size=len(header))
    separator = draw(st.sampled_from(",;\t|"))
    return "\n".join(map(separator.join, [header, *draw(st.lists(row, max_size=6))])).encode()


@given(lists())
def test_any_list(catalog, content):
    try:
        links = read_links(content)
    except RituError as error:
        assert str(error)
        return
    report = check(links, catalog)
    as_csv, as_json = io.StringIO(newline=""), io.StringIO()
    report.write_csv(as_csv)
    report.write_json(as_json)
    header, *rows = csv.reader(io.StringIO(as_csv.getvalue(), newline=""))
    statuses = [result.status for result in report]
    assert (len(statuses), report.failures) == (len(links.rows), {})
    assert [row[header.index("status")] for row in rows] == statuses
    assert [row["status"] for row in json.loads(as_json.getvalue())] == statuses
    for row, given_row in zip(rows, links.rows, strict=True):
        assert all(cell in (own, f"'{own}") for cell, own in zip(row, given_row, strict=False))
        assert not any(cell.lstrip(" ").startswith(("=", "@")) for cell in row)
    assert sum(len(names) for _, names in report.worst_first()) == sum(
        report.finding_counts.values()
    )
