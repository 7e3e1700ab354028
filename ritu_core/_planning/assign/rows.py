"""This module maps a plan back to the user's rows: which are filled in, moved and blocked."""

from collections import defaultdict
from collections.abc import Iterable

from ritu_core._engine.context import CheckContext
from ritu_core._hints import cause_of
from ritu_core._ingest.link_list import LinkList
from ritu_core._ingest.write_back import write_back
from ritu_core._planning.assign.assignment import Assigned, Blocked, Move, RadioSetting
from ritu_core._planning.assign.blocked_groups import BlockedGroups
from ritu_core._planning.assign.model import AssignmentModel
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.planner import PlanningResult
from ritu_core._planning.infeasibility import Explanation
from ritu_core._units import optional_mhz, to_mhz

_SETTING = ("tx_hz", "rx_hz", "polarization")


class FilledRows:
    def __init__(
        self,
        context: CheckContext,
        model: AssignmentModel,
        evaluator: OptionEvaluator,
        outcome: PlanningResult,
    ) -> None:
        self._context, self._groups = context, model.groups
        self._network = context.network
        self._row_names = context.links._row_names()
        self._rows_of: dict[int, list[int]] = defaultdict(list)
        for link_no, row in context.links._origins.select("link", "row").iter_rows():
            self._rows_of[link_no].append(row)
        #: By row: its `assignment`, and the note beside it.
        self.states, self._notes = (
            ["kept"] * len(context.links.rows),
            [""] * len(context.links.rows),
        )
        self._changes = evaluator.changes(outcome.solution)
        self.new = tuple(self._new_links())
        self.moves = tuple(self._moves())
        blocked_groups = BlockedGroups(model, outcome.solution, self._network, outcome.stopped)
        blocked = [
            self._block(
                [link["link_no"] for n in row for link in self._groups[n].links], explanation
            )
            for number, row in model.siblings.items()
            if number == row[0] and not outcome.solution[number]
            for explanation in [blocked_groups.explain_row(row)]
        ]
        for link_no, (cause, message) in self._groups.refused.items():
            if self.states[self._rows_of[link_no][0]] != "blocked":
                blocked.append(self._block([link_no], Explanation(cause, message)))
        self.blocked = tuple(sorted(blocked, key=lambda one: one.rows))

    def filled(self) -> LinkList:
        """The list with the plan written into it."""
        changes = self._changes.select(*_SETTING, "width_hz", "channel_label", link="link_no")
        extra = {"assignment": self.states, "assignment_note": self._notes}
        return write_back(self._context.links, changes.sort("link"), extra)

    def _new_links(self) -> Iterable[Assigned]:
        channels, names = self._context.engine.interned.channels, self._network.sites["name"]
        firsts = self._changes.unique("group", keep="first", maintain_order=True)
        for number, option, *setting in firsts.select("group", "option", *_SETTING).iter_rows():
            group = self._groups[number]
            if group.is_new and group.candidates:
                link_nos = [link["link_no"] for link in group.links]
                self._mark(link_nos, "new", "")
                site, far_site = (names[site_no] for site_no in group.site_nos)
                channel = channels[group.candidates.options["channel_no"][option - 1]]
                rows = self._numbers(link_nos)
                yield Assigned(group.name, rows, site, far_site, _setting(*setting), channel)

    def _moves(self) -> Iterable[Move]:
        moved = defaultdict(list)
        for link_no, number, *after in self._changes.select(
            "link_no", "group", *_SETTING
        ).iter_rows():
            group = self._groups[number]
            if group.is_new:
                continue
            link = next(link for link in group.links if link["link_no"] == link_no)
            settings = _setting(*(link[name] for name in _SETTING)), _setting(*after)
            if settings[0] != settings[1]:
                self._mark([link_no], "changed", f"was {settings[0]}")
                moved[number].append((link, settings))
        for links in moved.values():
            first, settings = links[0]
            yield Move(
                first["name"], self._numbers(link["link_no"] for link, _ in links), *settings
            )

    def _block(self, link_nos: list[int], explanation: Explanation) -> Blocked:
        self._mark(link_nos, "blocked", cause_of(explanation.message))
        names, link = self._network.sites["name"], self._network.links.row(link_nos[0], named=True)
        ends = link["site_no"], link["far_site_no"]
        site, far_site = (None if site_no is None else names[site_no] for site_no in ends)
        return Blocked(
            # The links of a 2+0 row have names of their own, but the row is blocked as one.
            self._row_names[self._rows_of[link_nos[0]][0]],
            self._numbers(link_nos),
            site,
            far_site,
            cause=explanation.cause,
            message=explanation.message,
            sites=tuple(names[site_no] for site_no in explanation.site_nos),
            links=tuple(one.name for one in explanation.links),
        )

    def _mark(self, link_nos: Iterable[int], state: str, note: str) -> None:
        for row in {row for link_no in link_nos for row in self._rows_of[link_no]}:
            self.states[row] = state
            self._notes[row] = "; ".join(filter(None, [self._notes[row], note]))

    def _numbers(self, link_nos: Iterable[int]) -> tuple[int, ...]:
        rows = sorted({row for link_no in link_nos for row in self._rows_of[link_no]})
        return tuple(self._context.links.row_numbers[row] for row in rows)


def _setting(tx_hz: int, rx_hz: int | None, polarization: str | None) -> RadioSetting:
    return RadioSetting(to_mhz(tx_hz), optional_mhz(rx_hz), polarization)
