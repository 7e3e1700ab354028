"""Writes docs/sources.md from the catalog: python docs/tools/sources_page.py"""

from collections import Counter
from pathlib import Path

from ritu_core import load_catalog
from ritu_exports._coverage import coverage

PAGE = Path(__file__).parents[1] / "sources.md"
INTRODUCTION = """# Sources, errata and gaps

Every plan is model-transcribed from a copy and checked by arithmetic only. None is known to be the
version in force. `python docs/tools/sources_page.py` generates this page from the plugins.

## Coverage

Each column is a name for `--plan`. A number counts arrangements. With `*`, ritu holds only part
of the text, so a link that fits none is a warning. `L` marks limits on power, width, path or
antenna, which `ritu rules --plan NAME` lists.
"""
NATIONS = """\
A national table derives from the ITU-R or CEPT table that its text cites, and keeps its rules.
`ritu channels ID` shows where a table was seen, and why it is `inferred` if it is. `cz`, `ee` and
`lv` mostly print a band, width and duplex spacing but no centres: ritu infers the one table that
has these figures. A link with two frequencies on a one-way or time-division table gets a warning.

Under `us`, `high-low` is a warning: 102 of 671 licensed sites with several hops in a band mix the
halves. A frequency that may be assigned singly matches without `rx`. `gb` has no channels: it
brings the default plans of the bands that have a minimum path. For the other bands, add
`--plan ITU-R --plan CEPT`.

Licensed links show whether a limit was read rightly. `ritu check FILE --plan us` on copies of the
FCC's register gives these findings:

| Limit | 4,269 links of August 2015 | 1,588 of one daily file | 131,042 carriers at 6 GHz |
| --- | --- | --- | --- |
| Width, 101.109 | 0 | 0 | 72 (0.05%) |
| EIRP, 101.113 | 0 | 0 | Not listed |
| Short path, 101.143 | 0, of about 600 links on short paths | 0 | Not listed |
| Antenna, 101.115 | 18 warnings (0.4%): no beamwidth is listed | 0 | Not listed |

These plans occur in licences, but no source for them was found, so ritu lacks them:

| Band, MHz | Width; duplex, MHz | Licensed in |
| --- | --- | --- |
| 4400-5000 | 40; 300 | Indonesia |
| 6425-7125 | 30 and 60; 340 | Spain, Brazil |
| 7 GHz | 14 and 28 on the 7 MHz centres; 161 | Indonesia |
| 7725-8275 | 29.65 from 7732.875; 311.32 | Australia, Spain |
| 8275-8500 | 28 from 8293; 119 | Indonesia, Brazil, Cameroon, Spain |
"""
# Every second-hand document has this gap, and the introduction to them says so once.
THE_TEXT = "The text itself"


def _table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines) + "\n"


def _cell(cover):
    if cover is None:
        return ""
    count = f"{cover.arrangements}{'*' * cover.partial}" if cover.arrangements else ""
    return f"{count} {'L' * cover.limits}".strip()


def _coverage(catalog):
    bands, plans, cells = coverage(catalog)
    rows = [[band, *(_cell(cells.get((band, plan))) for plan in plans)] for band in bands]
    return _table(["Band", *(f"`{plan}`" for plan in plans)], rows)


def _documents(catalog, documents):
    rows = []
    for document in documents:
        evidence = Counter(a.evidence for a in catalog.arrangements if a.document == document)
        counts = ", ".join(f"{count} {kind}" for kind, count in evidence.items())
        source = document.source.removeprefix("Model-transcribed from ")
        source = source.removesuffix("; checked by arithmetic only")
        source = source[0].upper() + source[1:] + "."
        if document.superseded_by:
            source += f" Superseded by {document.superseded_by}."
        plan = f"`{document.country}`: " if document.country else ""
        date = "" if document.date in document.name else f" ({document.date})"
        rows.append((f"{plan}{document.name}{date}", source, counts or "Rules alone"))
    return _table(("Document", "From", "Tables"), rows)


def _errata(catalog):
    """An erratum that several tables of a document share is listed once."""
    errata = [(d, e) for d in catalog.documents for e in d.errata]
    errata += [(a.document, e) for a in catalog.arrangements for e in a.errata]
    rows = {(f"{d.name}, {e.clause}", e.printed, e.used, e.reason) for d, e in errata}
    return _table(("Where", "Printed", "Used", "Why"), sorted(rows))


def _gaps(catalog):
    gaps = [(d, gap) for d in catalog.documents for gap in d.gaps if gap.clause != THE_TEXT]
    return _table(
        ("Document", "Part", "Missing"), sorted((d.name, g.clause, g.description) for d, g in gaps)
    )


def render(catalog):
    documents = sorted(catalog.documents, key=lambda d: (d.country or "", len(d.publisher), d.name))
    international = [d for d in documents if not d.country]
    return "\n".join(
        [
            INTRODUCTION,
            _coverage(catalog),
            "## Whole texts\n\n[Clauses](clauses.md) goes through these clause by clause.\n",
            _documents(catalog, [d for d in international if not d.partial]),
            "## Second-hand texts\n\nThe texts are not at hand, so their other arrangements and "
            "their rules are missing.\n",
            _documents(catalog, [d for d in international if d.partial]),
            "## National plans\n",
            _documents(catalog, [d for d in documents if d.country]),
            NATIONS,
            "## Errata\n\nWhere ritu reads a text otherwise than it is printed.\n",
            _errata(catalog),
            "## Gaps\n",
            _gaps(catalog),
        ]
    )


if __name__ == "__main__":
    PAGE.write_text(render(load_catalog()), "utf-8")
