"""This module makes the catalog's smaller tables, for both the database and the workbook."""

from ritu_core import Catalog, Table


def document_table(catalog: Catalog) -> Table:
    columns = (
        *("id", "name", "publisher", "number", "edition", "date", "title", "country"),
        *("superseded_by", "source", "caveat"),
    )
    rows = [
        (*(getattr(document, column) or None for column in columns), int(document.partial))
        for document in catalog.documents
    ]
    return Table((*columns, "partial"), rows)


def errata_table(catalog: Catalog) -> Table:
    errata = [(d.id, None, erratum) for d in catalog.documents for erratum in d.errata]
    rows = [
        (document, arrangement, erratum.clause, erratum.printed, erratum.used, erratum.reason)
        for document, arrangement, erratum in (
            *errata,
            *((a.document.id, a.id, e) for a in catalog.arrangements for e in a.errata),
        )
    ]
    return Table(("document_id", "arrangement_id", "clause", "printed", "used", "reason"), rows)


def gap_table(catalog: Catalog) -> Table:
    rows = [(d.id, gap.clause, gap.description) for d in catalog.documents for gap in d.gaps]
    return Table(("document_id", "clause", "description"), rows)
