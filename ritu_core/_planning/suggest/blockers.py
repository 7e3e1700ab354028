"""What stands in the way of a new hop, in words that keep their data."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ritu_core._engine.findings import Finding
from ritu_core._parsing.doubt import Remark
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._planning.suggest.advice import Slot
from ritu_core._planning.suggest.neighbourhood import Neighbourhood

_MIX_ANYWAY = "--allow-mixed offers channels all the same."


class Blocker(Remark):
    rule: str
    site: str | None  # If it arises at one of the hop's two sites.
    slots: tuple[Slot, ...]  # The choices that it stops.


def _blocker(
    cause: str, rule: str, site: str | None, slots: Sequence[Slot], cure: str = ""
) -> Blocker:
    blocker = Blocker(cause, cure)
    blocker.rule, blocker.site, blocker.slots = rule, site, tuple(slots)
    return blocker


def blockers(around: Neighbourhood, stopped: Sequence[Slot]) -> Iterator[Blocker]:
    """One example serves for each rule at each of the two sites, and one for all other places."""
    by_kind: dict[tuple[str, str | None], list[Slot]] = defaultdict(list)
    examples: dict[tuple[str, str | None], Finding] = {}
    for slot in stopped:
        assert slot.finding is not None
        kind = slot.finding.rule, slot.site if slot.site in around.site_names else None
        by_kind[kind].append(slot)
        examples.setdefault(kind, slot.finding)
    yield from _same_half(
        around,
        [slot for (rule, _), slots in by_kind.items() if rule == MIXED_SITE for slot in slots],
    )
    for kind, slots in sorted(by_kind.items(), key=lambda item: -len(item[1])):
        _, rule, message, citation = examples[kind]
        cited = f" [{citation}]" if citation else ""
        share = f"{len(slots)} of {len(stopped)} choices"
        yield _blocker(f"{share}: {rule}. {message[:1].upper()}{message[1:]}{cited}", *kind, slots)


def _same_half(around: Neighbourhood, mixing: Sequence[Slot]) -> Iterator[Blocker]:
    by_band = defaultdict(list)
    for slot in mixing:
        by_band[slot.channel.arrangement.band.name].append(slot)
    ends = around.ends.filter(on_hop=False, directed=True).drop_nulls("half")
    for band, slots in by_band.items():
        near, far = (set(ends.filter(band=band, site_no=no)["half"]) for no in around.site_nos)
        if near == far and len(near) == 1:
            cause = (
                f"{' and '.join(around.site_names)} are both "
                f"{'low' if near == {'lower'} else 'high'} sites in the {band} band, and a hop "
                "needs one high end and one low. Try another band."
            )
            yield _blocker(cause, MIXED_SITE, None, slots, _MIX_ANYWAY)
