"""From bytes to a report: each row comes back, read as it was meant or named as unreadable."""

import csv
import io
import json

from hypothesis import given
from hypothesis import strategies as st

from ritu_core import AmbiguousInput, InputError, check, read_links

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
# By field: cells that read, with what they mean, and cells that do not.
GOOD = {
    "tx": {"10735": 10735, "14,515 GHz": 14515, "7442.0": 7442, " 3730 ": 3730},
    "rx": {"11225": 11225, "14.935GHz": 14935, "-": None, "": None},
    "width": {"28M0D7W": 28, "40": 40, "3500 kHz": 3.5, "nan": None},
}
BAD = ["1e999999999", "=1+1", "@x", '"', "x,y;z|", "-40"]
OTHER = ["H", "v", "H/V", "A", "a ", "B", "yes", "-", "", "0", *BAD]
any_cells = st.sampled_from([*OTHER, *GOOD["tx"], *GOOD["width"]]) | st.text(max_size=4)
headers = st.lists(st.sampled_from(FIELDS), unique=True).map(lambda names: ["tx", *names])
separators = st.sampled_from(",;\t|")


@st.composite
def tables(draw):
    """The first three rows are sound, so that the columns are in no doubt."""
    header = ["id", *draw(st.permutations(["tx", "rx", "width", "site", "note"]))]
    rows = []
    for number in range(draw(st.integers(3, 5))):
        row = {name: draw(st.sampled_from(list(cells))) for name, cells in GOOD.items()}
        if number < 3:
            row |= {"rx": "11225", "width": "40"}
        else:
            row |= draw(st.dictionaries(st.sampled_from(list(GOOD)), st.sampled_from(BAD)))
        others = {name: draw(st.sampled_from(OTHER)) for name in ("site", "note")}
        rows.append({"id": f"L{number}", **row, **others})
    return header, rows


@given(tables(), separators)
def test_a_well_formed_list_is_never_refused_or_misread(catalog, table, separator):
    header, rows = table
    text = io.StringIO()
    writer = csv.DictWriter(text, header, delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    links = read_links(text.getvalue().encode())
    assert [dict(zip(links.header, row, strict=True)) for row in links.rows] == rows
    report = check(links, catalog)
    for row, result, link in zip(rows, report, links._links.to_dicts(), strict=True):
        is_bad = any(row[name] in BAD for name in GOOD)
        assert (result.status == "unreadable") == is_bad
        for name, meant in GOOD.items() if not is_bad else ():
            assert link[f"{name}_hz"] == (meant[row[name]] and meant[row[name]] * 10**6)
    assert_written_whole(links, report)


@given(headers, separators, st.data())
def test_any_list_is_read_or_draws_a_question_that_can_be_answered(
    catalog, header, separator, data
):
    rows = data.draw(st.lists(st.tuples(*[any_cells] * len(header)), max_size=6))
    content = "\n".join(map(separator.join, [header, *rows])).encode()
    options = {}
    for _ in range(len(header) + 3):
        try:
            links = read_links(content, **options)
        except AmbiguousInput as doubt:
            answer(options, doubt)
        except InputError as error:
            assert "neither text" in str(error)
            assert any(byte < 32 and byte not in b"\t\n\r" for byte in content)
            return
        else:
            assert_written_whole(links, check(links, catalog))
            return
    raise AssertionError(f"The questions do not end: {options}")


def answer(options, doubt):
    (value, _), *_ = doubt.choices
    if doubt.field:
        options.setdefault(f"{doubt.option}s", {})[doubt.field] = value
    else:
        options[doubt.option] = value


def assert_written_whole(links, report):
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
