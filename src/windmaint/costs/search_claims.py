"""The paper's results that rest on operator settings, judged under each interpretation of those."""

from collections.abc import Iterable

import pandas as pd

from windmaint.compendium.findings import Finding
from windmaint.compendium.ledger import Claim, Tier, statement, tolerance_of
from windmaint.costs import paper
from windmaint.costs.comparison import SIGNIFICANCE
from windmaint.costs.interpretations import LIKE_MATLAB, code
from windmaint.costs.model import solve
from windmaint.costs.statements import CHECKS, judge

_OPEN = (
    "The paper prints no operator settings; notebook 13 lists the interpretations tried. All run "
    "on the fitted interpretation of the model, whose optimum is the published 90,628 EUR."
)
_ONE_READING = "given"
_SENTENCES = {
    "Results for GA": {
        "ga_needs_population": "The genetic algorithm does not converge to the minimum cost with "
        "100 individuals or fewer",
        "ga_enough_population": "The genetic algorithm gains little beyond 300 individuals",
        "ga_enough_generations": "The genetic algorithm's cost falls little beyond 400 generations",
    },
    "Results for PSO": {
        "pso_any_population": "The particle swarm converges to the minimum cost within 100 "
        "iterations, whatever its population",
        "pso_enough_population": "The particle swarm's cost varies little above 40 particles",
        "pso_enough_iterations": "For any population size, most of the particle swarm's results "
        "reach the minimum cost by 600 iterations",
    },
    "Validation of results": {
        "pso_close_at_100": "A swarm of 40 particles is close to the minimum cost after 100 "
        "iterations (Fig. 7)",
        "ga_close_at_600": "A genetic algorithm of 300 individuals approaches the minimum cost by "
        "600 generations (Fig. 7)",
        "ga_short_at_1000": "A genetic algorithm of 300 individuals has not reached the minimum "
        "cost after 1,000 generations (Fig. 7)",
    },
}


def ga_cost(median_cost_eur: pd.Series) -> Claim:
    """The GA's published cost, given our median by interpretation. The first is the reference."""
    published = str(paper.GA_COST_EUR)
    near = (median_cost_eur - paper.GA_COST_EUR).abs() <= tolerance_of(published, approximate=True)
    return Claim(
        "peinado.ga_cost",
        "Results for GA",
        "Least total cost that the genetic algorithm finds with 300 individuals in 400 generations",
        "EUR",
        published,
        median_cost_eur.iloc[0],
        note=f"{_held_under(median_cost_eur.index[near])} Our median runs end between "
        f"{median_cost_eur.min():,.0f} and {median_cost_eur.max():,.0f} EUR. The figure says where "
        f"one implementation stopped, so settings outside our list may give it. {_OPEN}",
        approximate=True,
        tier="headline",
        readings=tuple(median_cost_eur),
    )


def convergence(judged: pd.DataFrame) -> list[Claim]:
    """What the paper reads from Figs. 5 to 7, given the table of `statements.judge`."""
    claims = []
    for location, sentences in _SENTENCES.items():
        for name, sentence in sentences.items():
            holds = judged.holds[judged.statement == name]
            note = f"{_evidence(name, judged)} {_OPEN}"
            claims.append(
                statement(
                    f"peinado.{name}", location, sentence, holds.iloc[0], note, readings=holds
                )
            )
    return claims


def _evidence(name: str, judged: pd.DataFrame) -> str:
    sentences = []
    for check in CHECKS:
        if check.name != name:
            continue
        rows = judged[judged.check == check.label]
        side = "above" if check.above else "below"
        sentences.append(
            f"We measure {check.measured}. It must be {side} {check.limit:g}%, and runs from "
            f"{rows.measured_percent.min():.2f}% to {rows.measured_percent.max():.2f}%. "
            f"{_held_under(rows.reading[rows.holds])}"
        )
    return " ".join(sentences)


def _held_under(readings: Iterable[str]) -> str:
    codes = ", ".join(map(code, readings))
    return f"It holds under {codes}." if codes else "It holds under no interpretation tried."


def ranking(pairs: pd.DataFrame) -> list[Claim]:
    """The paper's ranking, given `comparison.pair_tests`. The first pair is the reference."""
    chance = pairs.pso_win_probability
    ahead = chance > 0.5
    note = (
        f"Over {len(pairs)} pairings of a GA with a swarm, the swarm is ahead in {ahead.sum()}, "
        f"level in {(chance == 0.5).sum()} and behind in {(chance < 0.5).sum()}. The chance that "
        f"its run ends cheaper goes from {chance.min():.2f} to {chance.max():.2f}."
    )
    sentence = (
        "The particle swarm (40 particles, 600 iterations) ends at a lower cost than the genetic "
        "algorithm (300 individuals, 400 generations)"
    )
    claims = [_by_pair("pso_beats_ga", "Validation of results", sentence, ahead, note, "headline")]
    for test in ("friedman", "quade"):
        significant = pairs[f"{test}_p"] < SIGNIFICANCE
        sentence = (
            f"{test.title()}'s test ranks the particle swarm above the genetic algorithm, with "
            "p < 0.05"
        )
        note = (
            f"Over {len(pairs)} pairings of a GA with a swarm, with runs as blocks, the test "
            f"favours the swarm in {(significant & ahead).sum()} and the GA in "
            f"{(significant & (chance < 0.5)).sum()}."
        )
        holds = significant & ahead
        claims.append(_by_pair(f"{test}_test", "Statistical analysis", sentence, holds, note))
    return claims


def _by_pair(
    name: str, location: str, sentence: str, holds: pd.Series, note: str, tier: Tier = "supporting"
) -> Claim:
    claim_id = f"peinado.{name}"
    return statement(
        claim_id, location, sentence, holds.iloc[0], f"{note} {_OPEN}", tier=tier, readings=holds
    )


def settings_finding(pairs: pd.DataFrame) -> Finding:
    """How far the unprinted settings move the contest, given `comparison.pair_tests`."""
    chance = pairs.pso_win_probability
    return Finding(
        "costs.settings_decide_the_contest",
        f"On Peinado's cost model, operator settings decide whether the particle swarm beats the "
        f"genetic algorithm. Over {len(pairs)} ordinary pairings, the swarm wins significantly in "
        f"{(pairs.winner == 'PSO').sum()} and the genetic algorithm in "
        f"{(pairs.winner == 'GA').sum()}.",
        chance.median(),
        chance.min(),
        chance.max(),
        "chance that the swarm's run ends cheaper",
        f"range over {len(pairs)} pairings, about their median",
        "The list of ordinary settings is ours, and the counts would change with it.",
    )


def conclusion(rows: pd.DataFrame, pairs: pd.DataFrame) -> str:
    """Whether the paper's main conclusion stands, given these claims' ledger `rows` by id."""
    row = rows.loc["peinado.pso_beats_ga"]
    if row.verdict == "not_testable":
        contest = f"is not judged here. {row.note}"
    else:
        stands = {
            "reproduced": "**stands**",
            "underspecified": "**depends on operator settings that the paper does not print**",
            "not_reproduced": "**does not follow from any settings that we tried**",
        }
        behind = (pairs.pso_win_probability < 0.5).sum()
        like_matlab = pairs.pso_win_probability[pairs.pso_reading == LIKE_MATLAB]
        contest = (
            f"{stands[row.verdict]}. The swarm is ahead in {row.readings_held:.0f} of "
            f"{row.readings_tried:.0f} pairings of ordinary settings, and behind in {behind}. "
            f"Set up like MATLAB's, it is ahead of {(like_matlab > 0.5).sum()} of our "
            f"{len(like_matlab)} genetic algorithms, and behind {(like_matlab < 0.5).sum()}."
        )
    return (
        f"The main conclusion, that a particle swarm beats a genetic algorithm, {contest} "
        f"The published optimum of {paper.OPTIMUM_EUR:,} EUR does not follow from the printed "
        f"inputs, which give {solve(paper.AS_PRINTED).cost:,.0f} EUR. It does follow with the "
        "price read per kWh and one unprinted factor that we fitted, and that interpretation also "
        "gives most of the sensitivity table. Under it, corrective work moves the cost most, as "
        "the paper says; but nothing in the model lets preventive work prevent a failure, so it "
        "cannot show that such work pays."
    )


def ga_cost_claim(runs: pd.DataFrame) -> Claim:
    """`ga_cost` under a single interpretation, from the runs of `experiments.reference`."""
    return ga_cost(pd.Series({_ONE_READING: runs.cost[runs.reading == "fitted"].median()}))


def sweep_claims(ga: pd.DataFrame, pso: pd.DataFrame) -> list[Claim]:
    """`convergence` under one interpretation, from median costs by population and iterations."""
    costs = pd.concat(
        {"GA": ga.stack(), "PSO": pso.stack()}, names=["optimiser", "population", "iterations"]
    )
    return convergence(judge(costs.reset_index(name="cost").assign(reading=_ONE_READING)))


def ranking_claims(tests: pd.DataFrame) -> list[Claim]:
    """`ranking` under a single interpretation: that of Figs. 5 to 7 in `comparison.rank_tests`."""
    return ranking(tests[(tests.settings == "as in Figs. 5 to 7") & (tests.budgets == "paper")])
