"""A rule of the scope "pair" is given `Paths`, and may be a `Screen` to tell the engine more."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    import polars as pl
    from numpy.typing import NDArray


class Paths(Protocol):
    """Paths from transmitters to the receivers of other hops, as numpy arrays of one length.

    `victim[column]` and `interferer[column]` show each link from the end that transmits, so the
    receiver's gain is `victim["far_gain_dbi"]`. A number that the list does not give is NaN.
    """

    @property
    def victim(self) -> Mapping[str, NDArray[Any]]: ...
    @property
    def interferer(self) -> Mapping[str, NDArray[Any]]: ...
    @property
    def settings(self) -> Mapping[str, Any]: ...
    @property
    def distance_km(self) -> NDArray[Any]: ...
    @property
    def offset_hz(self) -> NDArray[Any]:
        """How far the two centre frequencies are apart."""

    @property
    def tx_off_axis_deg(self) -> NDArray[Any]: ...
    @property
    def rx_off_axis_deg(self) -> NDArray[Any]: ...
    @property
    def extra_loss_db(self) -> NDArray[Any]:
        """What the user gave for a blocked path, or 0."""


class Screen:
    """A `check` for the scope "pair" that needs more than one function. Override what you need.

    Rules that share one Screen share its sum, and a receiver gets only the gravest of them.
    """

    #: How many of its own widths an emission reaches from its centre.
    emission_widths = 2.5

    def __call__(self, paths: Paths) -> Mapping[str, NDArray[Any]]:
        """The terms of the sum, by the names that they get in the table of pairs."""
        raise NotImplementedError

    def margin_db(self, rule_id: str, terms: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
        """A pair is at fault where this is below 0."""
        return terms["margin_db"]

    def prepare(self, carriers: pl.DataFrame, settings: Mapping[str, Any]) -> pl.DataFrame:
        """Add or fill columns, once for each direction of a link. The rows stay as they are."""
        return carriers

    def least_margin_db(self, paths: Paths) -> NDArray[Any] | None:
        """A quick bound that no margin lies below, so that most pairs need no sum.

        Here the arrays broadcast to receivers by transmitters, and the angles are lower bounds.
        """
        return None

    def explain(self, rule_id: str, pair: Mapping[str, Any]) -> str:
        """The finding, from a row of the table of pairs."""
        return (
            f"{pair['interferer']} may interfere with {pair['victim']} at {pair['receiver_site']}: "
            f"the margin is about {round(pair['margin_db'])} dB."
        )

    def notices(self, carriers: pl.DataFrame, settings: Mapping[str, Any]) -> list[str]:
        """What the summary must say of the method, given the prepared carriers."""
        return []
