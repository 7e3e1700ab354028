"""These are the public results of `assign`: the plan, and its new, moved and blocked links."""

import os
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TextIO

import attrs
import polars as pl

from ritu_core._engine.reporting.report import Report
from ritu_core._model.arrangement import Channel
from ritu_core._output.table import Table

STATES = ("new", "changed", "kept", "blocked")


class RadioSetting(NamedTuple):
    """What a link's radios are set to, as its first row shows it."""

    tx_mhz: Decimal
    rx_mhz: Decimal | None
    polarization: str | None

    def __str__(self) -> str:
        back = f"/{self.rx_mhz}" if self.rx_mhz else ""
        return f"{self.tx_mhz}{back} MHz {self.polarization or ''}".rstrip()


class Assigned(NamedTuple):
    """A new link and what it got."""

    name: str
    rows: tuple[int, ...]  # Their numbers in the user's file.
    site: str
    far_site: str
    setting: RadioSetting
    channel: Channel  # On which `site` transmits.


class Move(NamedTuple):
    name: str
    rows: tuple[int, ...]
    before: RadioSetting
    after: RadioSetting

    def __str__(self) -> str:
        return f"{self.name}: from {self.before} to {self.after}"


class Blocked(NamedTuple):
    """A hop that got no channel. docs/assigning.md lists the causes."""

    name: str
    rows: tuple[int, ...]
    site: str | None
    far_site: str | None
    cause: str
    message: str
    sites: tuple[str, ...] = ()  # The ring in its order, or the hub.
    links: tuple[str, ...] = ()  # Those in the way, the existing ones first.

    def __str__(self) -> str:
        return f"{self.name}: {self.message}"


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Assignment:
    """A plan. `report` is the check of the list with the plan filled in."""

    report: Report
    counts: Mapping[str, int]  # How many rows are new, changed, kept and blocked.
    new: tuple[Assigned, ...]
    blocked: tuple[Blocked, ...]
    moves: tuple[Move, ...]
    channels: int  # The different channel pairs that the whole list uses in the bands planned.
    complete: bool  # Nothing is blocked, and a repair left no error and no interference.
    proved: bool  # No plan is better. Otherwise it is the best that was found.
    stopped: bool
    summary: tuple[str, ...]
    account: tuple[str, ...]  # What was read, and which plans were used.
    notices: tuple[str, ...]  # What the plan could not take into account.

    def __repr__(self) -> str:
        return f"<Assignment of {len(self.report)} rows: {dict(self.counts)}>"

    def table(self) -> Table:
        """The user's rows, filled in, with `assignment` and the columns that `check` adds."""
        return self.report.table()

    def to_pandas(self) -> Any:
        """As `Report.to_pandas`."""
        return self.report.to_pandas()

    def to_polars(self) -> pl.DataFrame:
        """As `Report.to_polars`."""
        return self.report.to_polars()

    def write_csv(self, stream: TextIO) -> None:
        self.report.write_csv(stream)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """In any format that a report can have."""
        self.report.save(path, force=force)
