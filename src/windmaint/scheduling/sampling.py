"""The inner loops of the paper's Monte Carlo cost, which a search runs for some 10^10 lives."""

from functools import lru_cache

import numpy as np

from windmaint.compiling import compiled
from windmaint.planning.simulation.random_numbers import STRIDE, random_bits, uniform

_CELL_BITS = 10  # A draw's leading bits name its cell in a table of lives.
_TICKS = 2.0**24  # to one scale of a life
_MOST_TICKS = 2.0**60


@lru_cache(maxsize=4)
def life_tables(shapes: tuple[float, ...]) -> np.ndarray:
    """The shortest and the longest life that a draw can give, in ticks, by shape and cell."""
    with np.errstate(divide="ignore", over="ignore"):
        hazards = np.abs(np.log(np.linspace(0, 1, 2**_CELL_BITS + 1)))
        ticks = np.minimum(hazards ** (1 / np.array(shapes)[:, None]) * _TICKS, _MOST_TICKS)
    return np.stack([np.floor(ticks[:, 1:]), np.ceil(ticks[:, :-1])], axis=2).astype(np.int64)


@compiled(nogil=True)
def sample_costs(
    chromosomes: np.ndarray,
    orders: np.ndarray,
    keys: np.ndarray,
    lifetimes: tuple[np.ndarray, np.ndarray, np.ndarray],
    prices: tuple[np.ndarray, np.ndarray, float],
    horizon: float,
    realisations: int,
) -> np.ndarray:
    """Each chromosome's mean cost. `orders` sorts its visits, and its key starts its draws."""
    # Planned replacements cut each part's history into independent spans, and most spans see no
    # failure. Sampling span by span is several times faster than the event-by-event simulator.
    shape, scale, tables = lifetimes
    replacement_cost, failure_cost, visit_cost = prices
    parts, visits = len(shape), orders.shape[1]
    costs = np.empty(len(keys))
    short = np.empty(realisations, np.uint64)
    for row in range(len(keys)):
        genes, order, state = chromosomes[row], orders[row], keys[row]
        costs[row] = visits * visit_cost
        for part in range(parts):
            start, failures = 0.0, 0
            for position in range(visits + 1):
                end = horizon
                if position < visits:
                    if genes[visits + order[position] * parts + part] < 0.5:
                        continue
                    end = genes[order[position]]
                    costs[row] += replacement_cost[part]
                span = (end - start) / scale[part]
                seen, state = _count_failures(span, shape[part], tables[part], state, short)
                failures += seen
                start = end
            costs[row] += failure_cost[part] * failures / realisations
    return costs


@compiled(inline="always")
def _count_failures(
    span: float, shape: float, table: np.ndarray, state: np.uint64, short: np.ndarray
) -> tuple[int, np.uint64]:
    """The failures of a new part of scale 1 in all realisations of a span, and the next state.

    Each draw is one life, and a realisation ends once its lives outlast the span. A life would cost
    a logarithm and a power, but the bounds in `table` nearly always settle that question. `short`
    is room for one state a realisation.
    """
    span_ticks = int(span * _TICKS)
    survives = np.uint64(np.exp(-(span**shape)) * 2**_CELL_BITS)
    failures = lives = least_ticks = most_ticks = 0
    failed_at = state
    draws = len(short)
    while draws:
        # First pick out the lives that may be shorter than the span. An `if` on a random number
        # costs more than all the rest, so there is arithmetic in its place here and below.
        found = 0
        for _ in range(draws):
            state += STRIDE
            short[np.uint64(found)] = state
            found += _cell(state) >= survives
        draws = 0
        for index in range(found):
            drawn_at = short[index]
            goes_on = int(drawn_at == failed_at + STRIDE)
            lives = lives * goes_on + 1
            least_ticks = least_ticks * goes_on + table[_cell(drawn_at), 0]
            most_ticks = most_ticks * goes_on + table[_cell(drawn_at), 1]
            fails = int(most_ticks < span_ticks)
            if fails != (least_ticks <= span_ticks):
                fails = _last_life_fails(drawn_at, lives, shape, span)
            failed_at = drawn_at * np.uint64(fails)
            draws += fails  # A failed part's successor needs a life too.
        failures += draws
    return failures, state


@compiled()
def _cell(state: np.uint64) -> np.uint64:
    return random_bits(state) >> np.uint64(64 - _CELL_BITS)


@compiled()
def _last_life_fails(state: np.uint64, lives: int, shape: float, span: float) -> int:
    """1 if so many exact `lives`, of which `state` drew the last, end within `span`; else 0."""
    total = 0.0
    for _ in range(lives):
        total += (-np.log(uniform(state))) ** (1 / shape)
        state -= STRIDE
    return int(total < span)
