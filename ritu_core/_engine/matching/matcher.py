"""From signals to fits among one set of arrangements. Either end of a link gives the same."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from ritu_core._engine.findings import Finding, in_schema
from ritu_core._engine.matching import misfits
from ritu_core._engine.matching.alternatives import Alternatives
from ritu_core._engine.matching.fits import FINDINGS_OF_FITS, FITS_OF_SIGNALS, Fits, InternTables
from ritu_core._engine.matching.fitting import Candidates, Fitter, Signal
from ritu_core._engine.matching.index import band_index
from ritu_core._engine.matching.off_raster import fit_strays
from ritu_core._model.arrangement import Arrangement
from ritu_core._units import MHZ, format_mhz

# With coarser steps nearly any frequency is some channel's centre, rounded.
COARSEST_PRECISION_HZ = MHZ
_STRAYS_PER_BATCH = 125_000

_Outcome = list[tuple[dict[str, Any], list[Finding]]]


class Matcher:
    def __init__(
        self,
        arrangements: Sequence[Arrangement],
        alternatives: Alternatives,
        tolerance_hz: int,
        interned: InternTables,
    ) -> None:
        self._fitter = Fitter(arrangements, tolerance_hz)
        self._bands = band_index(tuple(arrangements))
        self._alternatives, self._referents = alternatives, interned

    def match(self, signals: pl.DataFrame) -> Fits:
        """`signals` has the columns of `Signal`, and signal_no."""
        precision = pl.col("precision_hz")
        slack = pl.when(precision <= COARSEST_PRECISION_HZ).then(precision // 2).otherwise(0)
        fits, findings = [], []
        for number, signal in _each(signals.filter(_near_a_centre(self._fitter, slack))):
            for fit, found in self._on_centres(signal):
                fits.append({"signal_no": number, **fit})
                findings += [{"fit_no": fit["fit_no"], **finding._asdict()} for finding in found]
        parts = [
            Fits(pl.DataFrame(fits, FITS_OF_SIGNALS), pl.DataFrame(findings, FINDINGS_OF_FITS))
        ]
        strays = signals.join(parts[0].fits, on="signal_no", how="anti")
        for some in strays.iter_slices(_STRAYS_PER_BATCH):
            parts.append(fit_strays(self._with_hints(some), self._bands, self._referents))
        return together(parts)

    def _on_centres(self, signal: Signal) -> _Outcome:
        """Each equally likely fit with its findings; none for a stray."""
        near = self._fitter.candidates(signal)
        if near and near.status == "match":
            return self._matched(signal, near)
        far = self._fitter.candidates(signal.turned())
        status = min(
            (found.status for found in (near, far) if found), key=_STANDING.index, default=None
        )
        if status != "too_wide" and (rounded := self._rounded(signal, status or "off_plan")):
            return rounded
        if near and near.status == status:
            return self._misfit(signal, signal, near, (near, far))
        return self._misfit(signal, signal.turned() or signal, far, (near, far)) if far else []

    def _matched(self, signal: Signal, found: Candidates) -> _Outcome:
        pairs = [(c, self._fitter.far_channel(c, signal)) for c in found.channels[: found.tied]]
        return [
            (
                self._referents.fit_on(signal, "match", ends, found.channels),
                misfits.notes_on_match(signal, ends),
            )
            for ends in pairs
        ]

    def _rounded(self, signal: Signal, status: str) -> _Outcome:
        """The fit of a signal that is a channel, rounded to its column's precision."""
        if not signal.precision_hz or signal.precision_hz > COARSEST_PRECISION_HZ:
            return []
        slack_hz = max(signal.precision_hz // 2 - self._fitter.tolerance_hz, 0)
        if not (channels := self._fitter.matches(signal, slack_hz)):
            return []
        ends = channels[0], self._fitter.far_channel(channels[0], signal, slack_hz)
        fit = self._referents.fit_on(signal, "match", ends, channels)
        coverage_caveat = self._bands.coverage_caveat(signal.tx_hz, signal.rx_hz or signal.tx_hz)
        finding = misfits.rounded(status, signal, ends, coverage_caveat)
        return [(fit | {"status": status, "matched_no": None}, [finding])]

    def _misfit(
        self,
        signal: Signal,
        told: Signal,
        found: Candidates,
        both: tuple[Candidates | None, Candidates | None],
    ) -> _Outcome:
        """`found` is for `told`: the signal as the end sends it that is on a centre."""
        frequencies_hz = signal.tx_hz, signal.rx_hz or signal.tx_hz
        pattern = self._fitter.pattern_with(*frequencies_hz)
        finding = misfits.on_a_centre(told, found, pattern)
        sentences = [finding.message, *self._alternatives.hints(signal)]
        if finding.severity == "error" and (
            coverage_caveat := self._bands.coverage_caveat(*frequencies_hz)
        ):
            finding = finding._replace(severity="warning")
            sentences.append(coverage_caveat)
        near, far = (candidates and candidates.channels[0] for candidates in both)
        if near and found.status != "wrong_mate":
            far = self._fitter.far_channel(near, signal)
        fit = self._referents.fit_on(
            signal, found.status, (near, far), found.channels, bool(pattern)
        )
        return [(fit, [finding._replace(message=" ".join(sentences))])]

    def _with_hints(self, strays: pl.DataFrame) -> pl.DataFrame:
        fitters = self._fitter, self._alternatives.others, self._alternatives.varied
        hinted = _each(strays.filter(pl.any_horizontal(_near_a_centre(f, 0) for f in fitters)))
        hints = {
            number: " ".join(self._half_on_a_pattern(signal) + self._alternatives.hints(signal))
            or None
            for number, signal in hinted
        }
        hint = pl.col("signal_no").replace_strict(hints, default=None, return_dtype=pl.String)
        return strays.with_columns(
            hint=hint if hints else pl.lit(None, pl.String),
            on_pattern=pl.col("signal_no").is_in(
                [n for n, s in hinted if self._half_on_a_pattern(s)]
            ),
        )

    def _half_on_a_pattern(self, signal: Signal) -> list[str]:
        frequencies_hz = [signal.tx_hz, signal.rx_hz or signal.tx_hz]
        return [
            f"{format_mhz(hz)} MHz is on the pattern {pattern.id}, but {format_mhz(other_hz)} MHz "
            "is not on that pattern."
            for hz, other_hz in (frequencies_hz, frequencies_hz[::-1])
            if (pattern := self._fitter.pattern_with(hz))
        ]


# Of what the two ends of a link make of it, the first of these holds.
_STANDING = ("too_wide", "wrong_mate", "on_pattern")


def _near_a_centre(fitter: Fitter, slack_hz: pl.Expr | int) -> pl.Expr:
    reach_hz = slack_hz + fitter.tolerance_hz
    return pl.any_horizontal(
        fitter.index.has_centre(pl.col(end), reach_hz) for end in ("tx_hz", "rx_hz")
    )


def _each(signals: pl.DataFrame) -> list[tuple[int, Signal]]:
    rows = signals.select("signal_no", *Signal._fields).iter_rows()
    return [(number, Signal(*fields)) for number, *fields in rows]


def together(parts: Sequence[Fits]) -> Fits:
    return Fits(
        in_schema((part.fits for part in parts), FITS_OF_SIGNALS),
        in_schema((part.findings for part in parts), FINDINGS_OF_FITS),
    )
