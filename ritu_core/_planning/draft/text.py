"""This module writes rasters as the commented TOML of a plan file, with none of the list's text."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import sha256
from itertools import groupby

import polars as pl

from ritu_core._model.band import merged_ranges
from ritu_core._rasters import Raster
from ritu_core._rasters.carriers import SAME_CHANNEL_RATIO
from ritu_core._units import GHZ, MHZ, format_mhz

Span = tuple[int, int]

MAX_LEFT_OVER_NAMED = 10
_LINE = 96
_CHECKSUM = "# `ritu draft` replaces this file only while it is unedited, which it tells by: "


def plan_text(rasters: Sequence[Raster], misfits: pl.DataFrame, name: str) -> str:
    """`rasters` are in the order of their first channels."""
    explained = pl.concat(raster.link_nos for raster in rasters)
    blocks = [_head(len(explained), len(misfits), name)]
    taken: Counter[str] = Counter()

    def unique(wanted: str) -> str:
        taken[wanted] += 1
        return f"{wanted}-{taken[wanted]}" if taken[wanted] > 1 else wanted

    for sharing in _by_band(rasters):
        parts = merged_ranges(span for raster in sharing for span in _halves(raster))
        band_id = unique(f"{name}-{parts[0][0] // MHZ}")
        blocks.append(_band(band_id, parts))
        for raster in sharing:
            duplex = f"-d{format_mhz(raster.duplex_hz)}" if raster.duplex_hz else ""
            size = format_mhz(channel_width_hz(raster) or raster.step_hz)
            blocks.append(_arrangement(raster, unique(f"{band_id}-{size}{duplex}"), band_id))
    blocks.append(_left_over(misfits.filter(~pl.col("link_no").is_in(explained.implode()))))
    return _with_checksum("\n\n".join(filter(None, map("\n".join, blocks))) + "\n\n")


def is_unedited(text: str) -> bool:
    return text == _with_checksum(text.rpartition(_CHECKSUM)[0])


def channel_width_hz(raster: Raster) -> int | None:
    """Emissions are seldom just as wide as their channel, so those near the step mean the step."""
    widest_hz, step_hz = raster.width_hz, raster.step_hz
    if widest_hz and step_hz / 2 < widest_hz <= SAME_CHANNEL_RATIO * step_hz:
        return step_hz
    return widest_hz


def _with_checksum(body: str) -> str:
    return f"{body}{_CHECKSUM}{sha256(body.encode()).hexdigest()[:12]}\n"


def _comment(words: str) -> list[str]:
    return textwrap.wrap(
        words, _LINE, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
    )


def _head(explained: int, searched: int, name: str) -> list[str]:
    inferred = f"from {explained:,} licences"
    return [
        *_comment(
            f"A draft, inferred {inferred} among the {searched:,} that matched no channel. It "
            "shows what was licensed, not what is allowed: hold it against the national text. "
            "Then correct the channels, band edges and citations, and remove evidence, partial "
            "and the caveat."
        ),
        "format = 1",
        "",
        "[document]",
        f'id = "{name}"',
        'publisher = "Draft"',
        f'number = "{name}"',
        'title = "Rasters inferred from licences"',
        f'source = "ritu draft, {inferred}"',
        f'caveat = "Inferred {inferred}, not read in any text. Hold it against the national text."',
        "partial = true  # It lacks channels beyond those in use, so a misfit is only a warning.",
    ]


def _halves(raster: Raster) -> Iterator[Span]:
    """What the channels of each half cover."""
    reach_hz = (max(raster.width_hz or 0, raster.step_hz) + 1) // 2
    first, last = raster.centres[0], raster.centres[-1]
    yield max(first.hz - reach_hz, 1), last.hz + reach_hz
    if first.mate_hz and last.mate_hz:
        yield max(first.mate_hz - reach_hz, 1), last.mate_hz + reach_hz


def _by_band(rasters: Sequence[Raster]) -> Iterator[list[Raster]]:
    """Rasters that overlap share a band, so that a site is high or low for all of them."""
    extents = [(halves[0][0], halves[-1][1]) for halves in map(list, map(_halves, rasters))]
    for low, high in merged_ranges(extents):
        yield [r for r, extent in zip(rasters, extents, strict=True) if low <= extent[0] < high]


def _band(band_id: str, parts: list[Span]) -> list[str]:
    low, high = (f"{hz / GHZ:.3g}" for hz in (parts[0][0], parts[-1][1]))
    name = low if low == high else f"{low}-{high}"
    return [
        "[[band]]",
        f'id = "{band_id}"',
        f'name = "{name} GHz"',
        *_toml_array("parts_mhz", parts),
        "edges_stated = false  # Drawn round the channels in use. No link is accused by them.",
    ]


def _arrangement(raster: Raster, arrangement_id: str, band_id: str) -> list[str]:
    links, width_hz = len(raster.link_nos), channel_width_hz(raster)
    lines = [
        *_comment(" ".join(_evidence(raster))),
        "[[arrangement]]",
        f'id = "{arrangement_id}"',
        f'title = "{raster.description[0].upper()}{raster.description[1:]}"',
        f'clause = "inferred from {links:,} licences"',
        'evidence = "inferred"',
        f'band = "{band_id}"',
    ]
    if width_hz and raster.width_hz:
        lines.append(f"width_mhz = {format_mhz(width_hz)}")
        if raster.width_hz > width_hz:
            lines.append(f"widest_mhz = {format_mhz(raster.width_hz)}")
    return [*lines, *_channels(raster), *_oddities(raster, width_hz)]


def _evidence(raster: Raster) -> Iterator[str]:
    unused = [n for n, centre in enumerate(raster.centres, 1) if not centre.links]
    count = len(raster.centres)
    yield f"{len(raster.link_nos):,} licences, on {count - len(unused):,} of {count:,} channels."
    if unused:
        yield f"None is on n = {_runs(unused)}."
    if raster.width_hz:
        yield f"The widest emission is {format_mhz(raster.width_hz)} MHz."
    else:
        yield "They give no width."
    if raster.mirrored:
        yield "They give no return: the duplex spacing is that between two halves used alike."
    elif raster.duplex_hz is None:
        yield "They give no return, so this may be one half of a plan, or both."
    if raster.rounding_hz:
        yield (
            f"The centres are rounded to {format_mhz(raster.rounding_hz)} MHz, and are listed so. "
            f"The step is about {format_mhz(raster.step_hz)} MHz; take the formula from the text."
        )


def _runs(numbers: list[int]) -> str:
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _channels(raster: Raster) -> list[str]:
    if raster.rounding_hz:
        return _toml_array(
            "centres", [(c.hz, c.mate_hz) if c.mate_hz else c.hz for c in raster.centres]
        )
    first = raster.centres[0]
    firsts = {"lower": first.hz, "upper": first.mate_hz} if first.mate_hz else {"centre": first.hz}
    step = format_mhz(raster.step_hz)
    return [
        *(f'{key} = "{format_mhz(hz)} + {step} (n - 1)"' for key, hz in firsts.items()),
        f'where = "n = 1..{len(raster.centres)}"',
    ]


def _toml_array(key: str, values: Sequence[int | Span]) -> list[str]:
    items = [
        format_mhz(value) if isinstance(value, int) else f"[{', '.join(map(format_mhz, value))}]"
        for value in values
    ]
    line = f"{key} = [{', '.join(items)}]"
    return [line] if len(line) <= _LINE else [f"{key} = [", *(f"    {i}," for i in items), "]"]


def _oddities(raster: Raster, width_hz: int | None) -> Iterator[str]:
    """What would keep the file from loading, unless it is acknowledged."""
    mates = {centre.mate_hz for centre in raster.centres if centre.mate_hz}
    if mates and min(mates) - raster.last_hz < max(width_hz or 0, 1):
        yield 'oddities.halves-collide = "So the licences have it. This may be two plans."'
    if any(centre.hz in mates for centre in raster.centres):
        yield 'oddities.repeated-centre = "The licences use some centres in both halves."'


def _left_over(links: pl.DataFrame) -> list[str]:
    if links.is_empty():
        return []
    pairs = links.group_by(
        low=pl.min_horizontal("tx_hz", "rx_hz"), high=pl.max_horizontal("tx_hz", "rx_hz")
    ).len()
    commonest = pairs.sort("len", "low", "high", descending=[True, False, False])
    named = ", ".join(
        "/".join(map(format_mhz, sorted({low, high}))) + f" ({count:,})"
        for low, high, count in commonest.head(MAX_LEFT_OVER_NAMED).iter_rows()
    )
    return _comment(
        f"Left out, as wrong rows or too few to show a raster: {len(links):,}. "
        f"The commonest, in MHz: {named}."
    )
