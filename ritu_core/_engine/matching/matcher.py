"""The `Matcher` fits signals to channels. A link gets the same fit from either of its ends."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from ritu_core._engine.config import CheckConfig
from ritu_core._engine.findings import Finding
from ritu_core._engine.matching import misfits
from ritu_core._engine.matching.alternatives import Alternatives
from ritu_core._engine.matching.channel_finder import (
    ChannelFinder,
    ChannelMatch,
    Signal,
    signals_in,
)
from ritu_core._engine.matching.fits import (
    FIT_FINDINGS,
    SIGNAL_FITS,
    Fits,
    InternTables,
    concat_fits,
)
from ritu_core._engine.matching.index import band_index, frequencies_of, index_near
from ritu_core._engine.matching.off_raster import fit_off_raster
from ritu_core._model.arrangement import Arrangement
from ritu_core._network.columns import concat_as
from ritu_core._units import MHZ, format_mhz

# With coarser steps nearly any frequency is some channel's centre, rounded.
COARSEST_PRECISION_HZ = MHZ
# Where the two ends of a link get different statuses, the first of these holds.
_PRECEDENCE = ("too_wide", "wrong_mate", "on_pattern")
_OFF_RASTER_PER_BATCH = 60_000

_Fit = tuple[dict[str, Any], list[Finding]]  # A row of `FIT`, and what is wrong with it.


class Matcher:
    """Matches against one set of arrangements."""

    def __init__(
        self, arrangements: Sequence[Arrangement], config: CheckConfig, interned: InternTables
    ) -> None:
        self._arrangements, self._interned = arrangements, interned
        self._tolerance_hz = config.tolerance_hz
        self._bands = band_index(tuple(arrangements))
        self._alternatives = Alternatives(
            arrangements,
            config.selected.arrangements,
            config.catalog.arrangements,
            config.tolerance_hz,
        )
        # A search matches the same signals again and again. An empty list means off raster.
        self._known: dict[Signal, list[_Fit]] = {}

    def match(self, signals: pl.DataFrame) -> Fits:
        """The fits of signals that have signal_no and the fields of `Signal`."""
        index = index_near(self._arrangements, frequencies_of(signals))
        finder = ChannelFinder(index, self._tolerance_hz)
        precision_hz = signals["precision_hz"].fill_null(0)
        slack_hz = (precision_hz // 2).set(precision_hz > COARSEST_PRECISION_HZ, 0)
        near_centres = signals.filter(finder.is_near_a_centre(signals, slack_hz))
        numbered = signals_in(near_centres)
        self._fit_new(finder, near_centres, numbered)

        fits, findings = [], []
        for number, signal in numbered:
            for fit, found in self._known[signal]:
                fits.append({"signal_no": number, **fit})
                findings += [{"fit_no": fit["fit_no"], **finding._asdict()} for finding in found]
        on_centres = Fits(pl.DataFrame(fits, SIGNAL_FITS), pl.DataFrame(findings, FIT_FINDINGS))
        rest = signals.filter(~signals["signal_no"].is_in(on_centres.fits["signal_no"].implode()))
        if rest.is_empty():
            return on_centres
        off_raster = (
            fit_off_raster(self._with_hints(finder, batch), self._bands, self._interned)
            for batch in rest.iter_slices(_OFF_RASTER_PER_BATCH)
        )
        return concat_fits([on_centres, *off_raster])

    def _fit_new(
        self, finder: ChannelFinder, signals: pl.DataFrame, numbered: list[tuple[int, Signal]]
    ) -> None:
        """Works out the fits of the signals that are not known yet."""
        unmatched = {}
        for position, (number, signal) in enumerate(numbered):
            if signal not in self._known:
                near = finder.classify(signal)
                if near and near.status == "match":
                    self._known[signal] = self._matched(finder, signal, near)
                else:
                    unmatched[position] = number, signal, near
        hints = self._alternatives.hints(signals[list(unmatched)]) if unmatched else {}
        for number, signal, near in unmatched.values():
            self._known[signal] = self._unmatched(finder, signal, near, hints.get(number, []))

    def _unmatched(
        self, finder: ChannelFinder, signal: Signal, near: ChannelMatch | None, hints: list[str]
    ) -> list[_Fit]:
        far = finder.classify(signal.reversed())
        found = min(
            filter(None, (near, far)), key=lambda one: _PRECEDENCE.index(one.status), default=None
        )
        status = found.status if found else "off_plan"
        if status != "too_wide" and (rounded := self._rounded(finder, signal, status)):
            return rounded
        if found is None:
            return []
        frequencies_hz = signal.tx_hz, signal.rx_hz or signal.tx_hz
        pattern = finder.pattern_with(*frequencies_hz)
        # The finding speaks from the end that is on a centre.
        seen = signal if found is near else signal.reversed() or signal
        finding = misfits.on_a_centre(seen, found, pattern)
        sentences = [finding.message, *hints]
        if finding.severity == "error" and (caveat := self._bands.coverage_caveat(*frequencies_hz)):
            finding = finding._replace(severity="warning")
            sentences.append(caveat)
        channel, far_channel = (end and end.channels[0] for end in (near, far))
        if channel and status != "wrong_mate":
            far_channel = finder.far_channel(channel, signal)
        ends = channel, far_channel
        fit = self._interned.fit_on(signal, status, ends, found.channels, bool(pattern))
        return [(fit, [finding._replace(message=" ".join(sentences))])]

    def _matched(self, finder: ChannelFinder, signal: Signal, found: ChannelMatch) -> list[_Fit]:
        pairs = [(c, finder.far_channel(c, signal)) for c in found.channels[: found.tied]]
        return [
            (
                self._interned.fit_on(signal, "match", ends, found.channels),
                misfits.notes_on_match(signal, ends),
            )
            for ends in pairs
        ]

    def _rounded(self, finder: ChannelFinder, signal: Signal, status: str) -> list[_Fit]:
        """The fit of a signal that is a channel, rounded to its column's precision."""
        if not signal.precision_hz or signal.precision_hz > COARSEST_PRECISION_HZ:
            return []
        slack_hz = max(signal.precision_hz // 2 - finder.tolerance_hz, 0)
        if not (channels := finder.matches(signal, slack_hz)):
            return []
        ends = channels[0], finder.far_channel(channels[0], signal, slack_hz)
        fit = self._interned.fit_on(signal, "match", ends, channels)
        coverage_caveat = self._bands.coverage_caveat(signal.tx_hz, signal.rx_hz or signal.tx_hz)
        finding = misfits.rounded(status, signal, ends, coverage_caveat)
        return [(fit | {"status": status, "matched_no": None}, [finding])]

    def _with_hints(self, finder: ChannelFinder, signals: pl.DataFrame) -> pl.DataFrame:
        """Adds `hint` and `on_pattern`, as `fit_off_raster` takes them."""
        on_pattern = {
            number: sentences
            for number, signal in signals_in(signals.filter(finder.is_near_a_centre(signals)))
            if (sentences := _half_on_a_pattern(finder, signal))
        }
        elsewhere = self._alternatives.hints(signals)
        hints = {
            number: " ".join(on_pattern.get(number, []) + elsewhere.get(number, []))
            for number in on_pattern.keys() | elsewhere.keys()
        }
        hint = pl.col("signal_no").replace_strict(hints, default=None, return_dtype=pl.String)
        return signals.with_columns(
            hint=hint if hints else pl.lit(None, pl.String),
            on_pattern=pl.col("signal_no").is_in(list(on_pattern)),
        )


def _half_on_a_pattern(finder: ChannelFinder, signal: Signal) -> list[str]:
    frequencies_hz = [signal.tx_hz, signal.rx_hz or signal.tx_hz]
    return [
        f"{format_mhz(hz)} MHz is on the pattern {pattern.id}, but {format_mhz(other_hz)} MHz "
        "is not on that pattern."
        for hz, other_hz in (frequencies_hz, frequencies_hz[::-1])
        if (pattern := finder.pattern_with(hz))
    ]


def match_national_first(
    national_plans: Matcher, all_plans: Matcher, signals: pl.DataFrame
) -> Fits:
    """Matches against the national plans where they cover a signal, and elsewhere against all."""
    national = national_plans.match(signals)
    # A national plan only warns where the link may be lawful, and then another plan may fit.
    warnings = national.findings.filter(pl.col("severity") == "warning")
    unplaced = national.fits.filter(
        pl.col("channel_no").is_null() | pl.col("channel_width_hz").is_null()
    )
    warnings = warnings.join(unplaced.select("fit_no", "signal_no"), on="fit_no")
    uncovered = national.fits.filter(pl.col("status") == "not_covered")["signal_no"].implode()
    is_uncovered = pl.col("signal_no").is_in(uncovered)
    general = all_plans.match(
        signals.filter(is_uncovered | pl.col("signal_no").is_in(warnings["signal_no"].implode()))
    )
    better = general.fits.filter(is_uncovered | (pl.col("status") == "match"))
    kept = warnings.drop("fit_no").join(better.select("signal_no", "fit_no"), on="signal_no")
    return concat_fits(
        [
            Fits(national.fits.join(better, on="signal_no", how="anti"), national.findings),
            Fits(better, concat_as([kept, general.findings], FIT_FINDINGS)),
        ]
    )
