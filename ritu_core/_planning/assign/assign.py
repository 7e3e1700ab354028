"""`assign` gives channels to all the links of a list that have none, and checks the result."""

import math
from collections.abc import Callable, Iterable, Mapping

import attrs
import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.check import check
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import CheckContext, build_context
from ritu_core._errors import InputError
from ritu_core._hints import Hint, Option
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.rule import MIXED_SITE
from ritu_core._planning.assign.assignment import Assignment
from ritu_core._planning.assign.link_groups import LinkGroups, unassigned
from ritu_core._planning.assign.model import AssignmentModel
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.planner import Planner
from ritu_core._planning.assign.row_constraints import add_row_constraints
from ritu_core._planning.assign.rows import FilledRows
from ritu_core._planning.assign.summary import PlanSummary
from ritu_core._units import Megahertz, given_hertz

_SHARE_FOR_THE_PLAN = 0.95


def assign(
    links: LinkList | Iterable[object],
    catalog: Catalog | None = None,
    *,
    band: str | None = None,
    width_mhz: Megahertz | None = None,
    repair: bool = False,
    allow_mixed: bool = False,
    effort: float = 1.0,
    plans: str | Iterable[str] = (),
    parameters: Mapping[str, Megahertz] | None = None,
    ignore: str | Iterable[str] = (),
    tolerance_hz: int = TOLERANCE_HZ,
    severities: Mapping[str, str] | None = None,
    settings: Mapping[str, float | str] | None = None,
    site_radius_m: float | None = None,
    losses: Mapping[tuple[str, str], float] | None = None,
    progress: Callable[[float], None] = lambda share: None,
    stop: Callable[[], bool] = lambda: False,
) -> Assignment:
    """Give each link without a frequency a channel pair, a polarization and a high end.

    `band` and `width_mhz` serve the links that give none. `repair` may also move links that are
    not locked. `effort` scales the search, and 0 takes the first plan that passes. Once `stop()`
    is true, the best plan so far is finished. The other arguments are `check`'s.
    """
    if not 0 <= effort < math.inf:
        raise InputError("The effort must be a number of 0 or more. The usual one is 1.")
    catalog = catalog or load_catalog()
    if allow_mixed:
        lowered = {rule.id: "warning" for rule in catalog.rules if rule.role == MIXED_SITE}
        severities = {**lowered, **(severities or {})}
    options = CheckOptions(
        plans=plans,
        parameters=parameters,
        ignore=ignore,
        tolerance_hz=tolerance_hz,
        severities=severities,
        settings=settings,
        site_radius_m=site_radius_m,
        losses=losses,
    )
    width_hz = None if width_mhz is None else given_hertz(width_mhz)
    context = _with_width(build_context(links, catalog, options), width_hz)
    _check_request(context, band, repair)

    groups = LinkGroups(context, band, width_hz, repair)
    evaluator = OptionEvaluator(context.audit, groups)
    before = evaluator.check_solution([0] * len(groups)).findings
    model = AssignmentModel(
        groups, context.links._origins, before, repair, allow_mixed, evaluator.mixed_site_rules
    )
    add_row_constraints(model, tolerance_hz)
    planner = Planner(model, evaluator, stop, lambda share: progress(_SHARE_FOR_THE_PLAN * share))
    outcome = planner.run(effort)

    rows = FilledRows(context, model, evaluator, outcome)
    report = check(rows.filled(), catalog, **attrs.asdict(options, recurse=False))
    summary = PlanSummary(model, evaluator, outcome, report, rows.states)
    progress(1.0)
    return Assignment(
        report=report,
        counts=summary.counts,
        new=rows.new,
        blocked=rows.blocked,
        moves=rows.moves,
        channels=summary.channels,
        complete=summary.complete,
        proved=summary.proved,
        stopped=outcome.stopped,
        summary=summary.lines(),
        account=(context.plan_line, *context.links.account),
        notices=summary.notices(),
    )


def _with_width(context: CheckContext, width_hz: int | None) -> CheckContext:
    """Gives this width to the new links that have none."""
    if width_hz is None:
        return context
    if width_hz <= 0:
        raise InputError("The width must be above 0 MHz.")
    new = context.audit.listed.links[unassigned(context)]
    widths = new.select("link_no", pl.col("width_hz").fill_null(width_hz))
    return context._replace(audit=context.audit.changed(widths))


def _check_request(context: CheckContext, band: str | None, repair: bool) -> None:
    """Refuses a list of which no row can be planned. What only some rows lack blocks those."""
    if band is not None:
        context.config.selected.select(band=band)
    new = context.audit.listed.links[unassigned(context)]
    if new.is_empty() and not repair:
        hint = Hint("Add rows with sites, a band and a width, or use {}.", Option("repair"))
        raise InputError(
            "No readable row lacks a frequency, so there is nothing to assign.", hint=hint
        )
    if not (context.audit.listed.links if repair else new)["hop_no"].count():
        columns = (Option("columns", f"{field}=HEADER") for field in ("site", "far_site"))
        hint = Hint("Add them, or name their columns: {} {}.", *columns)
        raise InputError("The rows do not give both sites of their hops.", hint=hint)
    lacks_band = band is None and not ("band_name" in new.columns and new["band_name"].count())
    for lacks, what, option in (
        (lacks_band, "band", Option("band", "'18 GHz'")),
        (not new["width_hz"].count(), "width", Option("width_mhz", 28)),
    ):
        if lacks and not repair:
            hint = Hint("Add a column for it, or give it as in {}.", option)
            raise InputError(f"The rows without a frequency give no {what}.", hint=hint)
