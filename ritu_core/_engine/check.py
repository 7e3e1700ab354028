"""`check` audits a link list, and returns a `Report`."""

from collections.abc import Callable, Iterable, Mapping

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import build_context
from ritu_core._engine.reporting.report import Report
from ritu_core._ingest.link_list import LinkList
from ritu_core._units import Megahertz


def check(
    links: LinkList | Iterable[object],
    catalog: Catalog | None = None,
    *,
    plans: str | Iterable[str] = (),
    parameters: Mapping[str, Megahertz] | None = None,
    ignore: str | Iterable[str] = (),
    tolerance_hz: int = TOLERANCE_HZ,
    severities: Mapping[str, str] | None = None,
    settings: Mapping[str, float | str] | None = None,
    site_radius_m: float | None = None,
    losses: Mapping[tuple[str, str], float] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Report:
    """Hold links against the plans and their rules.

    `links` come from `read_links`, or are a data frame, or dicts or objects with the fields tx,
    rx, width and so on, in MHz. Without `plans`, a register's own country is used, else the
    default plans, or all of a catalog that was narrowed with `select`. `progress` is told the
    share that is done.
    """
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
    context = build_context(links, catalog, options)

    progress(0.1)
    report = Report(context, context.audit.results(lambda share: progress(0.2 + 0.8 * share)))
    progress(1.0)
    return report
