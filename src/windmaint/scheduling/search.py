"""The paper's method: a heuristic on a Monte Carlo cost, inside a Fibonacci search."""

from dataclasses import dataclass

import numpy as np

from windmaint.optimisers import Budget, Optimiser, Problem
from windmaint.planning.model import Parts, Schedule
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR
from windmaint.scheduling.sampling import life_tables, sample_costs


def chromosome_bounds(parts: Parts, terms: Terms, visits: int) -> tuple[np.ndarray, ...]:
    """Lower bounds, upper bounds and binary marks of equation 4: the times, then the choices."""
    binary = np.arange(visits * (1 + len(parts))) >= visits
    return np.zeros(len(binary)), np.where(binary, 1.0, terms.years), binary


def decode(chromosome: np.ndarray, visits: int) -> Schedule:
    order = chromosome[:visits].argsort(kind="stable")
    return Schedule(chromosome[order], chromosome[visits:].reshape(visits, -1)[order] > 0.5)


def monte_carlo_costs(
    chromosomes: np.ndarray, parts: Parts, terms: Terms, realisations: int, rng: np.random.Generator
) -> np.ndarray:
    """Equation 1 for each row, averaged over its own fresh realisations of a new turbine."""
    keys = rng.integers(2**64, size=len(chromosomes), dtype=np.uint64)
    prices = parts.replacement_cost, parts.failure_cost(terms), terms.visit_cost
    scale_years = parts.scale_days / DAYS_PER_YEAR
    lifetimes = parts.shape, scale_years, life_tables(tuple(parts.shape))
    visits = chromosomes.shape[1] // (1 + len(parts))
    orders = chromosomes[:, :visits].argsort(axis=1, kind="stable")
    return sample_costs(chromosomes, orders, keys, lifetimes, prices, terms.years, realisations)


@dataclass(frozen=True, eq=False)
class Search:
    """A search's winner, the lowest estimate ever seen, and each generation's best and mean."""

    schedule: Schedule
    estimate: float
    best: np.ndarray
    mean: np.ndarray


def search_schedule(
    optimiser: Optimiser,
    parts: Parts,
    terms: Terms,
    visits: int,
    budget: Budget,
    realisations: int,
    seed: int,
) -> Search:
    rng, generations = np.random.default_rng([seed, 1]), []

    def objective(chromosomes: np.ndarray) -> np.ndarray:
        costs = monte_carlo_costs(chromosomes, parts, terms, realisations, rng)
        generations.append((costs.min(), costs.mean()))
        return costs

    problem = Problem(objective, *chromosome_bounds(parts, terms, visits))
    result = optimiser.minimise(problem, budget, seed)
    return Search(decode(result.best_point, visits), result.best_cost, *np.transpose(generations))
