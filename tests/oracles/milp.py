"""The same problem as a plain arc-flow MILP in HiGHS: the planner's oracle and its yardstick."""

from collections.abc import Collection

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from windmaint.planning.model import Parts, grid_years
from windmaint.planning.schedule.paths import Arcs, build_arcs
from windmaint.planning.terms import Terms


def milp_cost(
    parts: Parts,
    terms: Terms,
    step_months: int,
    target_gap: float = 1e-4,
    allowed_steps: Collection[int] | None = None,
    visits: int | None = None,
) -> float:
    """The least expected cost on the planner's grid, to within `target_gap`.

    Each part sends one unit of flow from year 0 to the horizon. It may pass through a date only
    if each set-up that it needs is paid for there.
    """
    years = grid_years(terms, step_months)
    arcs, dates = build_arcs(parts, terms, years, step_months), len(years)
    # Node 0 is the start, nodes 1 to `dates` are visits, and the last is the horizon.
    tails, heads = np.triu_indices(dates + 2, 1)
    leaving, entering = (sparse.eye_array(dates + 2).tocsc()[:, ends] for ends in (tails, heads))
    each_part, each_date = sparse.eye_array(len(parts)).tocsr(), sparse.eye_array(dates)
    flow_costs = _arc_costs(arcs)[:, tails, heads].ravel()

    prices, (linked_part, linked_set_up), (inner, outer) = _set_ups(parts, terms)
    each_set_up = sparse.eye_array(len(prices)).tocsr()
    matrix = sparse.block_array(
        [
            [sparse.kron(each_part, (leaving - entering)[:-1]), None],
            [
                sparse.kron(each_part[linked_part], entering[1:-1]),
                -sparse.kron(each_set_up[linked_set_up], each_date),
            ],
            [None, sparse.kron(each_set_up[inner] - each_set_up[outer], each_date)],
        ]
    )
    supply = np.tile(np.eye(dates + 1)[0], len(parts))
    links = np.zeros(matrix.shape[0] - len(supply))
    allowed = np.isin(range(dates), list(range(dates) if allowed_steps is None else allowed_steps))
    constraints = [LinearConstraint(matrix, np.r_[supply, links - np.inf], np.r_[supply, links])]
    if visits is not None:
        is_visit = np.isin(range(matrix.shape[1]), len(flow_costs) + np.arange(dates))
        constraints.append(LinearConstraint(is_visit.astype(float), visits, visits))
    solution = milp(
        np.append(flow_costs, np.outer(prices, arcs.discount)),
        constraints=constraints,
        integrality=np.append(np.zeros(len(flow_costs)), np.ones(len(prices) * dates)),
        bounds=Bounds(0, np.append(np.ones(len(flow_costs)), np.tile(allowed, len(prices)))),
        options={"mip_rel_gap": target_gap},
    )
    if not solution.success:
        raise RuntimeError(f"HiGHS failed: {solution.message}")
    return float(solution.fun)


def _arc_costs(arcs: Arcs) -> np.ndarray:
    """``[part, from node, to node]``."""
    parts, dates = arcs.first.shape
    start, end = np.indices((dates, dates))
    between = arcs.gap[:, start % arcs.gap.shape[1], np.abs(end - start)] * arcs.discount[start]
    costs = np.zeros((parts, dates + 2, dates + 2))
    costs[:, 1:-1, 1:-1] = between[arcs.component_type]
    costs[:, 0, 1:-1] = arcs.first
    costs[:, 1:-1, -1] = arcs.last[arcs.component_type]
    costs[:, 0, -1] = arcs.never
    return costs


def _set_ups(parts: Parts, terms: Terms) -> tuple[list[float], np.ndarray, np.ndarray]:
    """The set-ups' prices; pairs of a part and one it needs; pairs of a turbine and the visit.

    A set-up that costs nothing is left out, so that it does not slow the solver.
    """
    prices = [terms.visit_cost]
    needs = [(part, 0) for part in range(len(parts))]
    nested = []
    if terms.turbine_cost:
        turbines = parts.turbine_index.max() + 1
        needs = list(enumerate(1 + parts.turbine_index))
        nested = [(1 + turbine, 0) for turbine in range(turbines)]
        prices += [terms.turbine_cost] * turbines
    if terms.crane_mobilisation:
        needs += [(int(part), len(prices)) for part in np.flatnonzero(parts.needs_crane)]
        prices.append(terms.crane_mobilisation)
    return prices, np.array(needs).T, np.array(nested, int).reshape(-1, 2).T
