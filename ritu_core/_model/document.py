"""A `Document` is a published text, with what is wrong or missing in the copy at hand."""

import re
from collections.abc import Iterable, Mapping

import attrs

from ritu_core._errors import PlanError
from ritu_core._model.area import Figure, as_figure
from ritu_core._model.validators import check_choice, check_id, check_texts, check_types, several

SEVERITIES = ("error", "warning", "note")
SITE_RADIUS = "site_radius_m"  # The engine's own setting. Every other belongs to a rule.
MAX_SITE_RADIUS_M = 10_000
PRIMARY, SUPPLEMENTARY = "primary", "supplementary"


@attrs.frozen(slots=False, kw_only=True)
class Erratum:
    """A place where ritu reads a text otherwise than it is printed, or doubts it."""

    clause: str
    printed: str
    used: str
    reason: str

    def __attrs_post_init__(self) -> None:
        check_texts("An erratum", **vars(self))


@attrs.frozen(slots=False, kw_only=True)
class Gap:
    """A plan that a text has and ritu lacks."""

    clause: str
    description: str

    def __attrs_post_init__(self) -> None:
        check_texts("A gap", **vars(self))


def as_errata(errata: Erratum | Iterable[Erratum]) -> tuple[Erratum, ...]:
    return several(errata)


def _as_gaps(gaps: Gap | Iterable[Gap]) -> tuple[Gap, ...]:
    return several(gaps)


def _as_severities(levels: Mapping[str, str]) -> Mapping[str, str]:
    check_types("A document", "severities", [levels], Mapping)
    for rule, level in levels.items():
        check_id("rule", rule)
        check_choice(f"The severity of {rule}", level, SEVERITIES)
    return dict(levels)


def _as_settings(values: Mapping[str, Figure]) -> Mapping[str, float | str]:
    check_types("A document", "settings", [values], Mapping)
    settings = {name: _as_setting(value) for name, value in values.items()}
    if not 0 <= as_figure(settings.get(SITE_RADIUS, 0)) <= MAX_SITE_RADIUS_M:
        raise PlanError(f"Give {SITE_RADIUS} in metres, from 0 to {MAX_SITE_RADIUS_M:,}.")
    return settings


def _as_setting(value: Figure) -> float | str:
    """Text stays text unless it is just how a number is written, so that '007' loses nothing."""
    if isinstance(value, str) and not re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d{0,5}[1-9])?", value):
        return value
    return as_figure(value)


@attrs.frozen(slots=False, kw_only=True)
class Document:
    """One edition of a recommendation or of a national plan.

    `caveat` is shown wherever the document is. `partial` says that ritu holds only some of its
    arrangements, so that a link which fits none may be lawful all the same.
    """

    id: str
    publisher: str
    number: str
    edition: str = ""
    date: str = ""
    title: str = ""
    country: str | None = None
    superseded_by: str | None = None
    source: str = ""
    caveat: str = ""
    partial: bool = False
    errata: tuple[Erratum, ...] = attrs.field(default=(), converter=as_errata, repr=False)
    gaps: tuple[Gap, ...] = attrs.field(default=(), converter=_as_gaps, repr=False)
    # While the document is selected: the levels of practice rules, and figures such as
    # site_radius_m.
    severities: Mapping[str, str] = attrs.field(
        factory=dict, converter=_as_severities, repr=False, hash=False
    )
    settings: Mapping[str, float | str] = attrs.field(
        factory=dict, converter=_as_settings, repr=False, hash=False
    )

    # Makes its publisher's plans hold where the user names none: "primary" ones in every band,
    # and "supplementary" ones where the primary ones are missing or partial.
    default: str | None = attrs.field(default=None, repr=False, eq=False)

    def __attrs_post_init__(self) -> None:
        check_id("document", self.id)
        owner = f"Document {self.id}"
        if self.default is not None:
            check_choice(f"{owner}: default", self.default, (PRIMARY, SUPPLEMENTARY))
        not_text = ("partial", "errata", "gaps", "severities", "settings")
        check_texts(owner, **{key: text for key, text in vars(self).items() if key not in not_text})
        check_types(owner, "errata", self.errata, Erratum)
        check_types(owner, "gaps", self.gaps, Gap)
        if not (self.publisher and self.publisher.strip() and self.number and self.number.strip()):
            raise PlanError(f"{owner} cannot be cited. Give its publisher and its number.")
        if self.date and not (self.date[:4].isdigit() and len(self.date) >= 4):
            raise PlanError(f"{owner}: start the date with the year, as in 2019 or 2019-11.")

    @property
    def name(self) -> str:
        """How the document is cited: publisher, number and edition."""
        return f"{self.publisher} {self.number}" + (f"-{self.edition}" if self.edition else "")
