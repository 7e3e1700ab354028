"""This module turns a catalog into the rows of the database's tables."""

from collections.abc import Iterable, Iterator, Mapping

from ritu_core import (
    MHZ,
    Area,
    Catalog,
    Limit,
    Restriction,
    Table,
    arrangement_table,
    format_mhz,
)
from ritu_exports._database.filling import storable, table_of
from ritu_exports._tables import document_table, errata_table, gap_table

Records = Iterator[Mapping[str, object]]

_ARRANGEMENT_COLUMNS = (
    *("clause", "title", "kind", "evidence", "width_mhz", "channels", "step_mhz", "duplex_mhz"),
    *("xs_mhz", "ys_mhz", "z1s_mhz", "z2s_mhz", "polarization", "formula", "derived_from", "note"),
    "oddities",
)


def catalog_tables(catalog: Catalog) -> dict[str, Table]:
    records: dict[str, Iterable[Mapping[str, object]]] = {
        "bands": (
            {"id": b.id, "name": b.name, "edges_stated": b.edges_stated}
            | _edges(b.low_hz, b.high_hz)
            for b in catalog.bands
        ),
        "band_parts": (
            {"band_id": b.id} | _edges(*part) for b in catalog.bands for part in b.parts_hz
        ),
        "protected_ranges": (
            {"band_id": b.id, "reason": p.reason, "clause": p.clause} | _edges(p.low_hz, p.high_hz)
            for b in catalog.bands
            for p in b.protected
        ),
        "arrangements": _arrangements(catalog),
        "parameters": _parameters(catalog),
        "channels": _channels(catalog),
        "rules": _rules(catalog),
        "arrangement_rules": (
            {"arrangement_id": a.id, "rule_id": rule.id}
            for a in catalog.arrangements
            for rule in catalog.rules_for(a)
        ),
        "rule_bands": (
            {"rule_id": rule.id} | _edges(*part) for rule in catalog.rules for part in rule.band_hz
        ),
        "limits": _limits(catalog),
        "settings": _settings(catalog),
        "severities": (
            {"document_id": document.id, "rule": rule, "severity": severity}
            for document in catalog.documents
            for rule, severity in document.severities.items()
        ),
        "stored_catalog": [{"json": catalog.to_json()}],
    }
    return {
        "documents": document_table(catalog),
        **{name: table_of(rows) for name, rows in records.items()},
        "errata": errata_table(catalog),
        "gaps": gap_table(catalog),
    }


def _mhz(hz: int | None) -> float | None:
    """The float nearest to the exact value, so that `centre_mhz = 5945.2` finds its row."""
    return None if hz is None else hz / MHZ


def _edges(low_hz: int, high_hz: int) -> dict[str, object]:
    return {"low_mhz": _mhz(low_hz), "high_mhz": _mhz(high_hz)}


def _arrangements(catalog: Catalog) -> Records:
    columns, rows = arrangement_table(catalog.arrangements)
    for arrangement, row in zip(catalog.arrangements, rows, strict=True):
        cells = dict(zip(columns, row, strict=True))
        yield {
            "id": arrangement.id,
            "document_id": arrangement.document.id,
            "band_id": arrangement.band.id,
            **{name: storable(cells[name]) for name in _ARRANGEMENT_COLUMNS},
        }


def _parameters(catalog: Catalog) -> Records:
    for arrangement in catalog.arrangements:
        for parameter in arrangement.parameters:
            lowest, highest = parameter.limits
            yield {
                "arrangement_id": arrangement.id,
                "name": parameter.name,
                "value": float(parameter.value),
                "preferred": float(parameter.preferred),
                "lowest": float(lowest),
                "highest": float(highest),
                "unit": None if parameter.count else "MHz",
                "meaning": parameter.meaning or None,
            }


def _channels(catalog: Catalog) -> Records:
    for arrangement in catalog.arrangements:
        for channel in arrangement.channels:
            centre_hz, mate_hz = channel.centre_hz, channel.mate_hz
            yield {
                "arrangement_id": arrangement.id,
                "channel": channel.label,
                "number": channel.number,
                "half": channel.half,
                "centre_mhz": _mhz(centre_hz),
                "centre_hz": centre_hz,
                "width_mhz": _mhz(channel.width_hz),
                "mate_channel": channel.mate_label,
                "mate_mhz": _mhz(mate_hz),
                "duplex_mhz": None if mate_hz is None else _mhz(abs(mate_hz - centre_hz)),
                "polarization": channel.polarization,
                "antenna_group": channel.antenna_group,
                "local_oscillator_mhz": _mhz(channel.local_oscillator_hz),
            }


def _rules(catalog: Catalog) -> Records:
    for rule in catalog.rules:
        yield {
            "id": rule.id,
            "document_id": rule.document and rule.document.id,
            "clause": rule.clause or None,
            "severity": rule.severity,
            "scope": rule.scope,
            "needs": ", ".join(rule.columns) or None,
            "summary": rule.summary,
        }


def _limits(catalog: Catalog) -> Records:
    for rule in catalog.rules:
        if isinstance(limit := rule.check, Limit):
            yield {
                "rule_id": rule.id,
                "min_length_km": limit.min_length_km,
                "max_eirp_dbw": limit.max_eirp_dbw,
                "max_width_mhz": _mhz(limit.max_width_hz),
                "min_gain_dbi": limit.min_gain_dbi,
                "closed_from": storable(limit.closed_from),
                "area": limit.area and _area_text(limit.area),
                "only_on": limit.only and _frequencies_text(limit.only),
                "reason": limit.reason or None,
            }


def _area_text(area: Area) -> str:
    corners = "; ".join(f"{lat}, {lon}" for lat, lon in area.polygon)
    return f"the polygon {corners}" if corners else str(area)


def _frequencies_text(only: Restriction) -> str:
    ranges = (f"{format_mhz(low)}-{format_mhz(high)} MHz" for low, high in only.ranges_hz)
    centres = (f"{format_mhz(hz)} MHz" for hz in only.centres_hz)
    return ", ".join([*ranges, *centres, *(f"channel {label}" for label in only.channels)])


def _settings(catalog: Catalog) -> Records:
    """Text has a column of its own, as SQLite would store "007" in `value` as 7."""
    defaults = {name: value for rule in catalog.rules for name, value in rule.settings.items()}
    stated = [(document.id, document.settings) for document in catalog.documents]
    for document_id, settings in [(None, defaults), *stated]:
        for name, value in settings.items():
            row = {"document_id": document_id, "name": name, "value": None, "text": None}
            if isinstance(value, str):
                yield row | {"text": value}
            elif value is not None and isinstance(defaults.get(name), str):
                # The setting takes text, but a document holds a text such as "12" as a number.
                yield row | {"text": str(int(value) if value % 1 == 0 else value)}
            else:
                yield row | {"value": value}
