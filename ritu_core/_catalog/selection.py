"""This module resolves the names of recommendations, editions, countries, ids and bands."""

import re
from collections.abc import Iterable, Sequence

from ritu_core._errors import InputError, quoted, unknown
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band
from ritu_core._model.document import Document
from ritu_core._units import GHZ


def _document_names(document: Document) -> list[str]:
    edition = f"{document.number}-{document.edition}" if document.edition else document.number
    series = f"{document.publisher} {document.number}"
    names = [edition, document.number, document.id, document.country, document.name, series]
    return [name for name in (*names, document.publisher) if name]


def _normalized(name: str) -> str:
    """A name without its case, spaces and dots. A dot after a digit, as in 3.5, is kept."""
    return re.sub(r"(?<!\d)\.|\s", "", name.casefold())


def select_documents(documents: Iterable[Document], name: str) -> set[str]:
    wanted = _normalized(name)
    return {d.id for d in documents if wanted in map(_normalized, _document_names(d))}


def select_by_name(
    arrangements: Sequence[Arrangement], documents: Sequence[Document], name: str
) -> set[str]:
    """The ids of the arrangements that a name stands for."""
    if exact := {a.id for a in arrangements if a.id == name.strip().casefold()}:
        return exact
    if named := select_documents(documents, name):
        return {a.id for a in arrangements if a.document.id in named}
    known = [name for document in documents for name in _document_names(document)]
    known = [*known[::-1], *(a.id for a in arrangements)]
    raise unknown(f"plan called {quoted(name)}", name, known, "plans")


def select_bands(bands: Sequence[Band], name: str) -> set[str]:
    """The ids of the bands with this id or name (`15 GHz`, `15`), or around this frequency."""
    from ritu_core._parsing.frequency import read_frequency

    wanted = _normalized(name)
    named = {b.id for b in bands if b.id == name or _normalized(b.name) in (wanted, wanted + "ghz")}
    if named:
        return named
    try:
        hz = read_frequency(name)[0]
    except InputError:
        hz = 0
    # "6 GHz" names the lower and upper 6 GHz bands alike.
    gigahertz = f" {hz // GHZ} GHz" if hz % GHZ == 0 else None
    around = {b.id for b in bands if gigahertz and f" {b.name}".endswith(gigahertz)}
    if around := around or {band.id for band in bands if band.low_hz <= hz <= band.high_hz}:
        return around
    names = dict.fromkeys(band.name for band in sorted(bands, key=lambda band: band.low_hz))
    raise InputError(
        f"No selected plan has the band {quoted(name)}. Give a frequency inside a band, "
        f"or one of: {', '.join(names)}."
    )
