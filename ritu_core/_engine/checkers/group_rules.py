"""Rules that take the links of a site, a hop or an antenna. Equal groups are checked once."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import polars as pl

from ritu_core._engine.checkers.rounds import Failure, Round
from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._errors import quoted
from ritu_core._model.link import Clash, Group, Link
from ritu_core._model.rule import Rule
from ritu_core._model.scope import Scope
from ritu_core._network.columns import NUMBER, Schema, first_alike
from ritu_core._network.network import both_ends, numbered

_FOUND: Schema = {
    "make_up": NUMBER,
    "end_no": NUMBER,
    "clash": NUMBER,
    "against": pl.Boolean(),
    "rule": pl.String(),
    "severity": pl.String(),
    "message": pl.String(),
}


class _Direction(NamedTuple):
    """A link as one of its ends sends it, and the rules that hold for that."""

    link: Link
    rules: list[Rule]


class _End(NamedTuple):
    """What a kind of link is to the group at one of its ends."""

    sent: _Direction | None
    received: _Direction | None


def judge_groups(rulebook: Rulebook, scope: Scope, this: Round) -> pl.DataFrame:
    """The clashes, in the form that `clashes.findings_of` takes."""
    ends, numbers = _kinds_of_end(rulebook, this)
    placed = both_ends(this.links, [*scope.by, "kind"]).drop_nulls(scope.by)
    placed = placed.join(numbers, on=["kind", "far"])
    placed = placed.with_columns(group=first_alike(placed[list(scope.by)]))
    groups = _with_members(placed.select("group", "end_no"))
    make_ups = groups.select("end_no").unique().sort("end_no").with_row_index("make_up")

    found, clashes = [], 0
    for make_up, end_nos in make_ups.iter_rows():
        for rule, severity, clash, end_of in _clashes(
            rulebook, this, {n: ends[n] for n in end_nos}
        ):
            clashes += 1
            found += [
                (make_up, end_of[link], clashes, against, rule.id, severity, clash.message)
                for against, side in ((False, clash.links), (True, clash.against))
                for link in side
            ]
    sides = pl.DataFrame(found, _FOUND, orient="row")
    faulty = groups.join(make_ups.join(sides, on="make_up", how="semi"), on="end_no").drop("end_no")
    members = placed.join(faulty, on="group").join(sides, on=["make_up", "end_no"])
    return members.with_columns(clash=numbered(pl.struct("clash", "group")))


def _with_members(placed: pl.DataFrame) -> pl.DataFrame:
    """Each group with the sorted list of its different `end_no`s. Most have just one."""
    shared = placed["group"].is_duplicated()
    alone = placed.filter(~shared).with_columns(pl.concat_list("end_no"))
    several = placed.filter(shared).unique().sort("end_no").group_by("group").agg("end_no")
    return pl.concat([alone, several])


def _kinds_of_end(rulebook: Rulebook, this: Round) -> tuple[list[_End], pl.DataFrame]:
    """The ends that the rules can tell apart, and a frame of kind, far and `end_no` among those."""
    # A link may be in one group by both its ends, so what is sent and what is received are twins.
    sent, received = (
        {
            (row["kind"], row["far"]): _Direction(link, rules)
            for row, link, rules in this.each(this.ends)
        }
        for _ in range(2)
    )
    ends: list[_End] = []
    known: dict[object, int] = {}
    numbers = []
    for kind, far in this.ends.select("kind", "far").iter_rows():
        end = _End(sent.get((kind, far)), received.get((kind, not far)))
        likeness = tuple(_likeness(rulebook, this, direction) for direction in end)
        if known.setdefault(likeness, len(ends)) == len(ends):
            ends.append(end)
        numbers.append(known[likeness])
    return ends, this.ends.select("kind", "far", end_no=pl.Series(numbers, dtype=NUMBER))


def _likeness(rulebook: Rulebook, this: Round, direction: _Direction | None) -> object:
    if direction is None or not direction.rules:
        return None
    link, rules = direction
    if (alike := rules[0].alike) is None:
        return link
    answers = [this.ask(rule, lambda link: {alike(link)}.pop(), link) for rule in rules]
    for rule, answer in zip(rules, answers, strict=True):
        if isinstance(answer, Failure):
            rulebook.failed(rule, answer.error)
            return link
    return (*rules, *answers)


def _clashes(
    rulebook: Rulebook, this: Round, ends: dict[int, _End]
) -> Iterator[tuple[Rule, str, Clash, dict[Link, int]]]:
    """Each with its rule and severity, and with the end that each link of the group belongs to."""
    end_of: dict[Link, int] = {}
    seen_by: dict[Rule, tuple[list[Link], list[Link]]] = defaultdict(lambda: ([], []))
    for side in (0, 1):
        directions = [(end[side], number) for number, end in ends.items()]
        for direction, number in sorted(directions, key=_by_frequency):
            for rule in direction.rules if direction else ():
                end_of[direction.link] = number  # type: ignore[union-attr]
                seen_by[rule][side].append(direction.link)  # type: ignore[union-attr]
    for rule, (sent, received) in seen_by.items():
        answer = this.ask(rule, partial(_check, rule), Group(tuple(sent), tuple(received)))
        if isinstance(answer, Failure):
            yield rule, "error", Clash(rulebook.failed(rule, answer.error), sent + received), end_of
            continue
        for clash in answer or ():
            yield rule, rule.severity, clash, end_of


def _by_frequency(item: tuple[_Direction | None, int]) -> int:
    return item[0].link.tx_hz if item[0] else 0


def _check(rule: Rule, group: Group) -> tuple[Clash, ...]:
    found = rule.check(group)
    clashes = (found,) if type(found) is Clash else tuple(found or ())
    links = {*group.sent, *group.received} if clashes else set()
    for clash in clashes:
        if not isinstance(clash, Clash) or not isinstance(clash.message, str):
            raise TypeError(f"it gave {quoted(clash)}, not a Clash with a message")
        if not clash.links or not links.issuperset(clash.links + clash.against):
            raise TypeError("it gave a Clash that does not name links of its group")
    return clashes
