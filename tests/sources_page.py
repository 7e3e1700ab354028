"""Writes docs/sources.md from the catalog: python tests/sources_page.py"""

from pathlib import Path

from ritu_core import load_catalog

PAGE = Path(__file__).parents[1] / "docs/sources.md"
INTRODUCTION = """# Sources, errata and gaps

Where each plan comes from, where ritu reads a text otherwise than it is printed, and what it
lacks. `python tests/sources_page.py` generates this page from the plugins.
"""


def _table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines) + "\n"


def _section(document, arrangements):
    evidence = [arrangement.evidence for arrangement in arrangements]
    counts = ", ".join(f"{evidence.count(kind)} {kind}" for kind in dict.fromkeys(evidence))
    yield f"## {document.name}" + (f" ({document.date})" if document.date else "") + "\n"
    yield f"{document.title}. {document.source}.\n"
    superseded = f"Superseded by {document.superseded_by}." if document.superseded_by else ""
    caveat = "Partial, and not known to be in force." if document.partial else document.caveat
    yield f"Tables: {counts}. {caveat or superseded}".strip() + "\n"
    errata = {erratum: [] for erratum in document.errata}
    for arrangement in arrangements:
        for erratum in arrangement.errata:
            errata.setdefault(erratum, []).append(f"`{arrangement.id}`")
    if errata:
        rows = [
            (e.clause, e.printed, e.used, e.reason, ", ".join(ids)) for e, ids in errata.items()
        ]
        yield _table(("Clause", "Printed", "Used", "Why", "Tables"), rows)
    remarks = [f"- Gap: {gap.clause}. {gap.description}\n" for gap in document.gaps]
    remarks += [
        f"- Inferred: `{a.id}`. {a.note}\n"
        for a in arrangements
        if a.evidence == "inferred" and not a.errata
    ]
    if remarks:
        yield "".join(remarks)


def render(catalog):
    parts = [INTRODUCTION]
    shipped = {
        name for p in catalog.plugins if p.origin.startswith("ritu ") for name in p.arrangements
    }
    for document in sorted(catalog.documents, key=lambda d: (bool(d.country), d.partial)):
        if own := [a for a in catalog.arrangements if a.document == document and a.id in shipped]:
            parts += _section(document, own)
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(render(load_catalog()), "utf-8")
