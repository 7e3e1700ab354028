"""A `Rule` is a clause that a link, a hop, an antenna, a site or a pair of links can break."""

import fnmatch
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, TypeAlias

import attrs

from ritu_core._errors import PlanError
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Range, as_ranges
from ritu_core._model.document import SEVERITIES, Document
from ritu_core._model.limit import Limit
from ritu_core._model.link import Link
from ritu_core._model.restriction import Restriction
from ritu_core._model.scope import SCOPES
from ritu_core._model.validators import (
    check_choice,
    check_id,
    check_texts,
    check_types,
    several_texts,
)
from ritu_core._units import MAX_HZ, Hertz

# What a rule can mean to `suggest` and `assign`, which then steer clear of it in advance.
MIXED_SITE = "mixed_site"  # A site transmits in both halves of a band.
BLOCKED_RECEIVER = "blocked_receiver"  # A site transmits where it receives.
ROLES = (MIXED_SITE, BLOCKED_RECEIVER)

Prefilter: TypeAlias = Callable[[Callable[[str], Any]], Any]


@attrs.frozen(slots=False, kw_only=True, eq=False, repr=False)
class Rule:
    """A clause of a `document`, or engineering practice if it has none.

    For the scope "link", `check` takes a `Link` and returns a message or None. For the other
    scopes it takes a `Group` and yields a `Clash` for each fault. It sees only links that give
    every fact in `needs`, and must depend on nothing else: equal input is checked once.
    Links with equal `alike(link)` are the same to a group's rule, which then sees only one.
    """

    id: str
    summary: str
    severity: str
    check: Callable[[Any], Any]
    document: Document | None = None
    clause: str = ""
    scope: str = "link"
    needs: tuple[str, ...] = attrs.field(default=(), converter=several_texts)
    applies_to: tuple[str, ...] = attrs.field(default=(), converter=several_texts)
    alike: Callable[[Link], Hashable] | None = None
    # With a band, the rule holds for every link in it, whichever arrangement that fits, or none.
    band_hz: tuple[Range, ...] = attrs.field(default=(), alias="band_mhz", converter=as_ranges)
    # What a national plan or the user may change, by name. A text default makes a text setting.
    settings: Mapping[str, float | str | None] = attrs.field(factory=dict)
    # The check is given the whole network's frames at once, and returns a frame of clashes.
    columnar: bool = False
    # For speed alone: given `col`, as in Polars, it says which links `check` need be asked about.
    suspects: Prefilter | None = None
    role: str | None = None  # One of `ROLES`.

    def __attrs_post_init__(self) -> None:
        check_id("rule", self.id)
        owner = f"Rule {self.id}"
        check_texts(owner, summary=self.summary, clause=self.clause)
        check_types(owner, "needs and applies_to", self.needs + self.applies_to, str)
        check_choice(f"{owner}: severity", self.severity, SEVERITIES)
        check_choice(f"{owner}: scope", self.scope, tuple(SCOPES))
        check_types(owner, "settings", [self.settings], Mapping)
        check_types(owner, "settings", self.settings.values(), int, float, str, type(None))
        if self.role is not None:
            check_choice(f"{owner}: role", self.role, ROLES)
        if self.document is not None:
            check_types(owner, "document", [self.document], Document)
        if not callable(self.check):
            raise PlanError(f"{owner}: check must be a function. Pass it without calling it.")
        if (self.document is None) == bool((self.clause or "").strip()):
            raise PlanError(
                f"{owner} has no full citation. Give both document and clause, or neither for "
                "engineering practice."
            )
        if isinstance(self.check, Limit | Restriction):
            self._complete_from(self.check)

    def _complete_from(self, check: Limit | Restriction) -> None:
        """A ready-made check knows what it needs, and a limit and its rule share their band."""
        object.__setattr__(self, "needs", tuple(dict.fromkeys(self.needs + check._needs)))
        if isinstance(check, Limit):
            band_hz = self.band_hz or check.band_hz
            object.__setattr__(self, "band_hz", band_hz)
            object.__setattr__(
                self, "check", attrs.evolve(check, band_mhz=check.band_hz or band_hz)
            )

    def __repr__(self) -> str:
        return f"<Rule {self.id}>"

    @cached_property
    def citation(self) -> str:
        return f"{self.document.name}, {self.clause}" if self.document else "engineering practice"

    @property
    def columns(self) -> tuple[str, ...]:
        """Every field that a link list must have for this rule to run."""
        return tuple(dict.fromkeys(SCOPES[self.scope].fields + self.needs))

    @property
    def _optional_fields(self) -> tuple[str, ...]:
        """Fields beyond `needs`, without which the rule runs only in part."""
        fields = self.check._fields if isinstance(self.check, Limit) else ()
        return tuple(field for field in fields if field not in self.needs)

    @property
    def _restriction(self) -> Restriction | None:
        """The frequencies that a ready-made check names."""
        check = self.check.only if isinstance(self.check, Limit) else self.check
        return check if isinstance(check, Restriction) else None

    @cached_property
    def _country(self) -> str | None:
        return self.document.country if self.document else None

    @cached_property
    def _barred_ranges(self) -> tuple[Range, ...]:
        """The ranges of a `Restriction`, which hold whichever arrangement a link fits."""
        return self.check.ranges_hz if isinstance(self.check, Restriction) else ()

    @property
    def _prefilter(self) -> Prefilter | None:
        return self.check._suspects if isinstance(self.check, Limit) else self.suspects

    def _is_in_band(self, link: Link) -> bool:
        inside = (low <= hz < high for hz in link.frequencies_hz for low, high in self.band_hz)
        return not self.band_hz or any(inside)

    def _for_all_bands(self) -> "Rule":
        return attrs.evolve(self, band_mhz=(Hertz(1), Hertz(MAX_HZ)))

    def covers(self, arrangement: Arrangement) -> bool:
        """Whether the rule holds in an arrangement: its own, their heirs, or its band's."""
        if self.band_hz and not arrangement.band._overlaps(self.band_hz):
            return False
        if self.applies_to:
            return self._names(arrangement.id) or any(map(self._names, arrangement.derived_from))
        if self.band_hz or self.document is None:
            return True
        return self.document.id in (arrangement.document.id, *arrangement.inherits)

    def _names(self, arrangement_id: str) -> bool:
        ids, starts, patterns = self._targets
        if arrangement_id in ids or arrangement_id.startswith(starts):
            return True
        return bool(patterns) and any(fnmatch.fnmatchcase(arrangement_id, p) for p in patterns)

    @cached_property
    def _targets(self) -> tuple[set[str], tuple[str, ...], list[str]]:
        """Nearly every pattern is an id or the start of one. Compiling each would slow a start."""
        plain = [name for name in self.applies_to if set(name.rstrip("*")).isdisjoint("*?[")]
        starts = tuple(name.rstrip("*") for name in plain if name.endswith("*"))
        return set(plain), starts, [name for name in self.applies_to if name not in plain]
