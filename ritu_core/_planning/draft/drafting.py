"""This module finds the rasters among a list's misfits, and saves them as a draft plan file."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import attrs
import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.config import CheckConfig, CheckOptions
from ritu_core._engine.context import CheckContext, build_context
from ritu_core._engine.matching.best_plan import AUTO
from ritu_core._errors import InputError, quoted
from ritu_core._hints import Hint, Option
from ritu_core._ingest.link_list import LinkList
from ritu_core._output.files import replacing
from ritu_core._planning.draft.text import is_unedited, plan_text
from ritu_core._rasters import Raster, find_rasters
from ritu_core._units import Megahertz

# Well within what a plan file may hold. No plan for fixed links comes near.
MAX_CHANNELS, MAX_CHANNELS_IN_ALL = 5000, 40_000
_NAME = re.compile(r"[a-z0-9](?:[a-z0-9._-]{0,28}[a-z0-9])?")


@attrs.frozen(eq=False)
class Draft:
    """`text` is the plan file. It is empty if no raster was found."""

    rasters: tuple[Raster, ...]
    misfits: int  # The links that were searched.
    text: str = attrs.field(repr=False)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Without `force`, only a draft that nobody has edited is replaced."""
        if not self.rasters:
            raise InputError("No raster was found, so there is no plan to save.")
        with replacing(path) as temporary:
            check_target(path, force)
            temporary.write_text(self.text, "utf-8", newline="\n")


def draft(
    links: LinkList | Iterable[object],
    catalog: Catalog | None = None,
    *,
    name: str = "draft",
    plans: str | Iterable[str] = (),
    parameters: Mapping[str, Megahertz] | None = None,
    tolerance_hz: int = TOLERANCE_HZ,
) -> Draft:
    """Infer a plan from the links that match no channel.

    `name` will select it. The other arguments are `check`'s.
    """
    options = CheckOptions(plans=plans, parameters=parameters, tolerance_hz=tolerance_hz)
    return draft_of(build_context(links, catalog, options), name)


def draft_of(context: CheckContext, name: str) -> Draft:
    check_name(name)
    _check_free(name, context.config)
    status = pl.col("status")
    # A value that is only a known centre rounded has its channel, and needs no other plan.
    rounded = status.is_in(["off_plan", "wrong_mate"]) & pl.col("channel_width_hz").is_not_null()
    misfits = context.network.links.filter(
        ~status.is_in(["match", "unreadable"]), ~rounded, pl.col("tx_hz").is_not_null()
    )
    rasters, room = [], MAX_CHANNELS_IN_ALL
    for raster in find_rasters(misfits, among=context.network.links):
        if len(raster.centres) <= min(MAX_CHANNELS, room):
            rasters.append(raster)
            room -= len(raster.centres)
    rasters.sort(key=lambda raster: (raster.first_hz, raster.step_hz))
    text = plan_text(rasters, misfits, name) if rasters else ""
    return Draft(tuple(rasters), len(misfits), text)


def check_name(name: str) -> None:
    if not isinstance(name, str) or not _NAME.fullmatch(name) or name == AUTO:
        raise InputError(
            f"The name {quoted(name)} cannot select a plan. Use up to 30 lower-case letters and "
            f"digits, with '.', '_' or '-' between them, but not {AUTO}."
        )


def _check_free(name: str, config: CheckConfig) -> None:
    if any(document.country == name for document in config.catalog.documents):
        raise InputError(
            f"A draft called {name} would take the place of that country's plan.",
            hint=Hint("Give it another {}, such as {}-draft.", Option("name"), name),
        )
    if any(document.id == name for document in config.selected.documents):
        raise InputError(
            f"The list is held against a plan called {name}, whose links a new draft would lack.",
            hint=Hint("Leave that plan out, or give the draft another {}.", Option("name")),
        )


def check_target(target: str | os.PathLike[str], force: bool) -> None:
    path = Path(target)
    if path.suffix.casefold() != ".toml":
        raise InputError(f"A plan file is TOML. End the name {path} in .toml.")
    if force or not path.is_file() or not path.stat().st_size:
        return
    if not is_unedited(path.read_text("utf-8", errors="replace")):
        raise InputError(
            f"{path} is no draft, or has been edited.",
            hint=Hint("Choose another name, or replace it with {}.", Option("force")),
        )
