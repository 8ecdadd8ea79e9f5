"""When to replace which parts: exact costs, a planner with a proven bound, and a simulator."""

from typing import TYPE_CHECKING

from windmaint import lazy

if TYPE_CHECKING:
    from windmaint.planning.model import Parts, Schedule, Terms, expected_cost
    from windmaint.planning.schedule.planner import Plan, plan
    from windmaint.planning.simulation.one_turbine import Policy, simulate
    from windmaint.planning.simulation.outcomes import Simulation

__all__ = [
    "Parts",
    "Plan",
    "Policy",
    "Schedule",
    "Simulation",
    "Terms",
    "expected_cost",
    "plan",
    "simulate",
]
__getattr__, __dir__ = lazy.exports(__name__)
