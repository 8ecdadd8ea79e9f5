"""The check that every lower bound passes before it is reported."""


def checked_bound(bound: float, feasible_cost: float, rounding: float = 1e-9) -> float:
    """`bound`, which may exceed a cost that can be achieved only by the share `rounding`.

    >>> checked_bound(90.0, 100.0)
    90.0
    """
    if not bound <= feasible_cost * (1 + rounding):
        raise ArithmeticError(
            f"The lower bound of {bound:,.10g} exceeds the feasible cost of {feasible_cost:,.10g}. "
            "This is a fault in windmaint, and not in your input: please report it"
        )
    return float(min(bound, feasible_cost))
