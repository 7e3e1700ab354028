"""These classes pass between the server and a job's process. They hold only what a page shows.

These are plain values, so that the server can take them without importing the engine.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from ritu_core import Parameter
from ritu_exports._site.jobs.fields import Fields


class Job(NamedTuple):
    task: str  # "check", "suggest" or "assign"
    stored_catalog: str
    content_type: str
    body: bytes


class Question(NamedTuple):
    name: str  # of the form's field that settles it
    text: str
    cause: str
    choices: tuple[tuple[str, str], ...]


class Notice(NamedTuple):
    text: str
    names_option: bool  # Some field of the form can change what it says.


class Account(NamedTuple):
    lines: list[Notice]  # What was read.
    better_plan: tuple[str, str] | None  # Its name, and the sentence on how well it fits.


class Drawing(NamedTuple):
    """As SVG, for a wide screen and for a phone."""

    wide: str
    narrow: str


class ShownFinding(NamedTuple):
    severity: str
    rule: str
    message: str
    citation: str
    names: tuple[str, ...] = ()  # of its first few rows
    rows: int = 0


class ShownChannel(NamedTuple):
    label: str
    arrangement: str
    parameters: tuple[Parameter, ...]  # those of the arrangement, as the job set them


class ShownLink(NamedTuple):
    name: str
    site: str | None
    far_site: str | None
    tx_hz: int | None
    rx_hz: int | None
    width_hz: int | None
    polarization: str | None
    status: str
    severity: str | None
    channel: ShownChannel | None


class ShownHop(NamedTuple):
    number: int
    site: str
    far_site: str
    length_km: float | None
    links: list[ShownLink]
    link_count: int
    findings: list[ShownFinding]
    finding_count: int
    request: dict[str, str]  # The fields that ask for a further channel on this hop.


class ShownMap(NamedTuple):
    drawing: Drawing
    hops: list[ShownHop]


class CheckPage(NamedTuple):
    rows: int
    statuses: dict[str, int]
    finding_counts: dict[tuple[str, str], int]
    findings: list[ShownFinding]
    account: Account
    notices: list[Notice]
    unchecked: str | None
    incomplete: bool
    links: list[ShownLink]
    link_count: int
    map: ShownMap | None

    def total(self, severity: str) -> int:
        return sum(count for (kind, _), count in self.finding_counts.items() if kind == severity)


class Offer(NamedTuple):
    channel: ShownChannel
    citation: str
    tx_hz: int
    rx_hz: int | None
    polarization: str
    margin_db: int | None
    reason: str
    findings: list[ShownFinding]


class SuggestPage(NamedTuple):
    offers: list[Offer]
    offer_count: int
    order: str
    blockers: list[Notice]
    bands: dict[str, Drawing]
    # How many choices each bars, and one of its findings.
    obstacles: list[tuple[int, ShownFinding]]
    undrawn: int  # arrangements that were tried, and are in no drawing
    account: Account
    notices: list[Notice]
    map: ShownMap | None


class AssignPage(NamedTuple):
    counts: dict[str, int]
    summary: list[Notice]
    notices: list[Notice]
    blocked: list[tuple[str, str]]  # The first few, each a name and the reason.
    blocked_count: int
    moves: list[tuple[str, str, str]]  # The first few, each a name, before and after.
    move_count: int
    complete: bool
    checked: CheckPage  # Its links are those that were given a channel.
    # A search that ran out of time would end elsewhere the next time, so its plan comes along.
    only_copy: bytes | None


class Download(NamedTuple):
    content: bytes
    media_type: str
    name: str  # What follows the list's own name.


@dataclass
class JobResult:
    """Filled as far as the job got."""

    status: int = 200
    fields: Fields = field(default_factory=Fields)
    packed_lists: list[tuple[str, str]] = field(default_factory=list)  # each under its name
    header: tuple[str, ...] = ()
    columns: dict[str, int] = field(default_factory=dict)
    sites: list[str] = field(default_factory=list)
    problem: str | None = None
    question: Question | None = None
    result: CheckPage | SuggestPage | AssignPage | Download | None = None

    @property
    def name(self) -> str:
        names = [name for name, _ in self.packed_lists]
        return " and ".join(names if len(names) < 3 else [names[0], f"{len(names) - 1} more"])
