"""Finely timed age limits for one turbine, found without simulation."""

import numpy as np

from windmaint.planning.model import Parts, Terms
from windmaint.planning.policy import subproblem
from windmaint.planning.simulation.one_turbine import Policy, refuse_options

_STEPS = 240
_ROUNDS = 5


def balanced_policy(parts: Parts, terms: Terms) -> Policy:
    """An age limit for each part in each of 240 periods, to be applied at every call-out.

    Each part takes its best rule, given the rate at which the others fail, and given what its own
    failure is worth to them as an opening. Both follow from the others' rules, so this is repeated
    until they agree. The limits are in days. The cost options that a `Policy` lacks are refused.
    """
    refuse_options(parts, terms)
    step_days = terms.days / _STEPS
    steps = np.arange(_STEPS)[:, None]
    since_birth = np.maximum(steps - steps.T, 0) * step_days
    limits = np.full((_STEPS, len(parts)), np.inf)
    failure_rate, mean_gain = np.zeros((2, _STEPS, len(parts)))
    nothing = np.zeros((_STEPS, 1))
    for _ in range(_ROUNDS):
        for part, failure_cost in enumerate(parts.failure_cost(terms)):
            others = np.arange(len(parts)) != part
            call_outs = np.minimum(
                failure_rate[:, others].sum(axis=1, keepdims=True), 1 / step_days
            )
            opening = np.minimum(mean_gain[:, others].sum(axis=1), terms.visit_cost)
            job_cost = np.full(_STEPS, parts.replacement_cost[part])
            # The crew is never sent for, so the price of that is put out of reach.
            width = np.full((_STEPS, 1), failure_cost)
            market = subproblem.Market(
                job_cost, failure_cost - opening, width, call_outs, nothing, nothing
            )
            life = parts.shape[part], parts.scale_days[part], parts.age_days[[part]]
            hazards = subproblem.hazards(*life, terms.days, _STEPS, least=False)
            hazard = hazards.table()
            extra = np.zeros(hazard.shape)
            subproblem.solve(hazards, market, step_days, extra)

            gain = np.maximum(extra - job_cost[:, None], 0)
            renewed = -np.expm1(-(hazard + np.where(gain > 0, call_outs, 0)) * step_days)
            chance = subproblem.occupancy(np.ones(1), renewed)
            failure_rate[:, part] = (chance * hazard).sum(axis=1)
            mean_gain[:, part] = (chance * gain).sum(axis=1)
            age = np.hstack([parts.age_days[part] + steps * step_days, since_birth])
            limits[:, part] = np.where(gain > 0, age, np.inf).min(axis=1)
    return Policy(np.empty(0), np.empty((0, len(parts))), limits)
