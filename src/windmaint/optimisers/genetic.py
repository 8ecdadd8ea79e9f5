"""A generational genetic algorithm on DEAP."""

from typing import Any, ClassVar, Literal

import numpy as np
from deap import algorithms, tools
from pydantic import PositiveFloat, PositiveInt

from windmaint.optimisers.interface import Budget, Optimiser, Probability, UnitBox
from windmaint.optimisers.isolation import isolated_deap


class _Fitness:
    """DEAP's variation deletes a changed individual's ``fitness.values``; ours keep none."""

    def __delattr__(self, name: str) -> None:
        pass


class _Individual:
    """A `row` of the gene matrix. DEAP decides who mates and mutates, and `vary` then does it."""

    __slots__ = ("merit", "row")
    fitness = _Fitness()

    def __init__(self, row: int, merit: float = 0.0) -> None:
        self.row = row
        self.merit = merit  # minus the cost


class _Variation:
    """A toolbox for ``algorithms.varAnd`` that only notes the rows to cross and to mutate."""

    def __init__(self) -> None:
        self.mated: list[int] = []
        self.mutated: list[int] = []

    def clone(self, child: _Individual) -> _Individual:
        return child

    def mate(self, first: _Individual, second: _Individual) -> tuple[_Individual, _Individual]:
        self.mated += first.row, second.row
        return first, second

    def mutate(self, child: _Individual) -> tuple[_Individual]:
        self.mutated.append(child.row)
        return (child,)


class GeneticAlgorithm(Optimiser):
    """Tournament selection, crossover and mutation, with the best share kept unchanged.

    A child is mutated with `mutation_probability`, and then each of its genes with
    `gene_mutation_probability`: a real gene takes a normal step of `mutation_step` times its range
    and stops at the bound (with None, it is drawn afresh), and a binary gene flips.
    """

    label: ClassVar[str] = "GA"
    tuning_grid: ClassVar[dict[str, tuple[Any, ...]]] = {
        "tournament_size": (2, 3, 5),
        "crossover": ("scattered", "two_point"),
        "crossover_probability": (0.5, 0.8, 1.0),
        "mutation_probability": (0.2, 0.5, 1.0),
        "gene_mutation_probability": (0.01, 0.03, 0.1, 0.3),
        "mutation_step": (0.02, 0.05, 0.1, 0.2, 0.5),
        "elite_share": (0.0, 0.05),
    }

    tournament_size: PositiveInt = 3
    crossover: Literal["scattered", "two_point"] = "scattered"
    crossover_probability: Probability = 0.8
    mutation_probability: Probability = 0.2
    gene_mutation_probability: Probability = 0.1
    mutation_step: PositiveFloat | None = 0.1
    elite_share: Probability = 0.05

    def _search(self, box: UnitBox, budget: Budget, seed: int) -> None:
        from windmaint.optimisers.variation import vary  # numba is slow to import

        rng = np.random.default_rng(seed)
        elite_count = int(np.ceil(self.elite_share * budget.population))
        genes = rng.random((budget.population, box.dimensions))
        population = [_Individual(row) for row in range(budget.population)]
        children = population[elite_count:]

        def carry_out(chosen: _Variation) -> None:
            rows = np.array(chosen.mated, int), np.array(chosen.mutated, int)
            two_point = self.crossover == "two_point"
            mutation = self.gene_mutation_probability, self.mutation_step or 0.0
            vary(genes, *rows, box.binary, two_point, *mutation, rng)

        carry_out(_Variation())  # This changes nothing, and loads the code before the clock starts.
        box.restart_clock()
        with isolated_deap(seed, population):
            for _ in range(budget.iterations):
                for individual, merit in zip(population, (-box(genes)).tolist(), strict=True):
                    individual.merit = merit
                elite = tools.selBest(population, elite_count, "merit")
                parents = tools.selTournament(
                    population, len(children), self.tournament_size, "merit"
                )
                genes = genes[[individual.row for individual in elite + parents]]
                chosen = _Variation()
                algorithms.varAnd(
                    children, chosen, self.crossover_probability, self.mutation_probability
                )
                carry_out(chosen)
