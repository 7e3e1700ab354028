"""This module breaks ties between equally likely fits, by the other links of the hop.

An option is a link with one of its tied fits. The options in the plan that most of the hop's links
match come first; among those, the one with the mildest findings wins.
"""

import polars as pl

from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._engine.matching.fits import FIT, Fits, InternTables
from ritu_core._engine.scenarios import Checked, ScenarioEvaluator
from ritu_core._model.arrangement import Channel
from ritu_core._model.document import SEVERITIES
from ritu_core._model.scope import Extent
from ritu_core._network.columns import first_equal_row
from ritu_core._network.directions import on_shared_hops, with_circuits
from ritu_core._network.network import Network

# Links that differ in nothing else are the same to a rule that takes one link.
_IDENTITY = ("link_no", "name", "id", "site", "far_site", "site_no", "far_site_no", "hop_no")
_COUNTS = tuple(f"{severity}s" for severity in SEVERITIES)


def family(channel: Channel) -> str:
    """Names the tables of any width that have this channel's band and duplex spacing."""
    return f"{channel.arrangement.band.id} {channel.arrangement.figures.duplex_hz}"


def choose_fits(
    network: Network, signal_nos: pl.Series, fits: Fits, interned: InternTables, rules: RuleSet
) -> pl.Series:
    """For each link, the position of its fit in `fits`; null for a link that has no signal."""
    choices = fits.fits.select("signal_no", "fit_no", "channel_no", "matched_no", "arrangement")
    choices = choices.with_row_index("choice").with_columns(
        tied=pl.col("signal_no").is_duplicated()
    )
    first = choices.filter(pl.col("signal_no").is_first_distinct())
    # A signal's number is a link's position, so a look-up table serves in place of a join.
    by_signal = first["choice"].clear(len(signal_nos)).scatter(first["signal_no"], first["choice"])
    chosen = by_signal.gather(signal_nos)
    if len(first) == len(choices):
        return chosen
    links = network.links.select("link_no", "hop_no", signal_no=signal_nos, choice=chosen)
    is_tied = choices["tied"].gather(chosen).fill_null(False)
    options = links.filter(is_tied).drop("choice").join(choices.filter("tied"), on="signal_no")
    # The links that share a hop with a tied one, each with its first fit.
    neighbours = links.filter(on_shared_hops(network.links["hop_no"], among=is_tied))
    neighbours = neighbours.drop_nulls("choice")
    neighbours = neighbours.hstack(
        choices["matched_no", "arrangement", "tied"][neighbours["choice"]]
    )
    tester = _OptionTester(network, fits, rules)
    options = tester.mildest_first(_most_supported(options, neighbours, interned))
    for best in (options.unique("link_no", keep="first"), tester.best_by_hop(options, neighbours)):
        chosen.scatter(best["link_no"], best["choice"])
    return chosen


def _most_supported(
    options: pl.DataFrame, neighbours: pl.DataFrame, interned: InternTables
) -> pl.DataFrame:
    """Keeps each link's options in the table, then the family, that most of its hop matches."""
    voters = neighbours.drop_nulls("matched_no")
    if voters.is_empty():
        return options
    plans = pl.DataFrame(
        [
            (number, interned.channels.number(channel), channel.arrangement.id, family(channel))
            for number in voters["matched_no"].unique()
            for channel in interned.matched[number]
        ],
        {"matched_no": pl.UInt32, "channel_no": pl.UInt32, "arrangement": str, "family": str},
        orient="row",
    )
    has_voters = pl.col("hop_no").is_in(voters["hop_no"].implode()).fill_null(False)
    alone, options = options.filter(~has_voters), options.filter(has_voters)
    ballots = voters.select("hop_no", "signal_no", "matched_no").join(plans, on="matched_no")
    options = options.join(
        plans.select("channel_no", "family").unique(), on="channel_no", how="left"
    )
    for plan in ("arrangement", "family"):
        votes = ballots.group_by("hop_no", plan).agg(votes=pl.col("signal_no").n_unique())
        options = options.join(votes, on=["hop_no", plan], how="left")
        options = options.filter(
            pl.col("votes").eq_missing(pl.col("votes").max().over("link_no"))
        ).drop("votes")
    return pl.concat([alone, options.drop("family")])


class _OptionTester:
    """Counts the findings that options would bring. A frame of them has link_no and choice."""

    def __init__(self, network: Network, fits: Fits, rules: RuleSet) -> None:
        self._network, self._fits, self._rules = network, fits, rules
        self._evaluator = ScenarioEvaluator(network, _check_as_fitted)

    def mildest_first(self, options: pl.DataFrame) -> pl.DataFrame:
        """Sorts each link's options by the findings on the link alone, then as the catalog does."""
        undecided = options.filter(pl.col("link_no").is_duplicated())
        if undecided.is_empty():
            return options
        links = self._network.links.drop(_IDENTITY, strict=False)[undecided["link_no"]]
        scenarios = first_equal_row(links.with_columns(undecided["choice"]))
        undecided = undecided.with_columns(scenario=scenarios)
        tried = undecided.filter(pl.col("scenario") == pl.row_index())
        of_fits = tried.join(self._fits.findings["fit_no", "severity"], on="fit_no")
        of_rules = self._findings(tried, self._rules.within(Extent.LINK))
        counts = _counts(tried, of_fits, of_rules)
        ranked = undecided.join(counts, on="scenario").sort("link_no", *_COUNTS, "fit_no")
        decided = options.filter(pl.col("link_no").is_unique())
        return pl.concat([decided, ranked.select(options.columns)])

    def best_by_hop(self, options: pl.DataFrame, neighbours: pl.DataFrame) -> pl.DataFrame:
        """Tries each plan on a whole hop, where each link takes its option in that plan if it can.

        Gives the options of each hop's mildest scenario.
        """
        runners_up = options.filter(~pl.col("link_no").is_first_distinct())
        runners_up = runners_up.join(neighbours, on="hop_no", how="semi")
        if runners_up.is_empty():
            return runners_up
        # With no plan, every link takes its first option.
        plans = pl.concat(
            runners_up.select("hop_no", plan=plan) for plan in (pl.lit(""), "arrangement")
        )
        plans = plans.unique().sort("hop_no", "plan").with_row_index("scenario")
        columns = "link_no", "hop_no", "choice", "arrangement"
        tried = (
            pl.concat([options.select(columns), neighbours.filter(~pl.col("tied")).select(columns)])
            .join(plans, on="hop_no", maintain_order="left")
            .sort(pl.col("arrangement").ne_missing(pl.col("plan")), maintain_order=True)
            .unique(["scenario", "link_no"], keep="first")
        )
        findings = self._findings(tried, self._rules.within(Extent.HOP))
        best = plans.join(_counts(plans, findings), on="scenario").sort(*_COUNTS, "scenario")
        return tried.join(best.unique("hop_no", keep="first"), on="scenario", how="semi")

    def _findings(self, options: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
        """Returns the `SCENARIO_FINDINGS` of options that have scenario, link_no and choice."""
        fits = self._fits.fits[options["choice"]].select(*FIT)
        links = self._network.links[options["link_no"]].with_columns(*fits, options["scenario"])
        return self._evaluator.evaluate(links, rules).findings


def _check_as_fitted(network: Network, rules: RuleSet) -> Checked:
    """Runs the rules on links that keep the fits that they were given."""
    network = network._with(with_circuits(network.links))
    return Checked(network.links, rules.run(network).findings)


def _counts(scenarios: pl.DataFrame, *findings: pl.DataFrame) -> pl.DataFrame:
    """For each `scenario`, how many errors, warnings and notes there are in the findings."""
    found = pl.concat(frame.select("scenario", "severity") for frame in findings)
    counts = found.group_by("scenario").agg(
        (pl.col("severity") == severity).sum().alias(name)
        for severity, name in zip(SEVERITIES, _COUNTS, strict=True)
    )
    return scenarios.select("scenario").join(counts, on="scenario", how="left").fill_null(0)
