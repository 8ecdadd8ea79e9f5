import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from windmaint.scheduling.sampling import life_tables, sample_costs


def splitmix(state):
    while True:
        state = bits = (state + 0x9E3779B97F4A7C15) % 2**64
        for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
            bits = (bits ^ bits >> shift) * factor % 2**64
        yield ((bits ^ bits >> 31) // 2**12 + 0.5) / 2**52


@given(
    shape=st.sampled_from([0.1, 0.5, 1.0, 1.1, 2.0, 3.5, 20.0]),
    horizon=st.floats(0.01, 6),
    visit_share=st.floats(0, 1),
    key=st.integers(0, 2**64 - 1),
)
def test_the_tables_count_the_failures_that_exact_lives_give(shape, horizon, visit_share, key):
    visit, realisations = visit_share * horizon, 1000
    lives = ((-math.log(draw)) ** (1 / shape) for draw in splitmix(key))
    failures = 0
    for span in [visit] * realisations + [horizon - visit] * realisations:
        used = next(lives)
        while used < span:
            failures += 1
            used += next(lives)
    (cost,) = sample_costs(
        np.array([[visit, 1.0]]),
        np.zeros((1, 1), int),
        np.array([key], np.uint64),
        (np.array([shape]), np.ones(1), life_tables((shape,))),
        (np.zeros(1), np.ones(1), 0.0),
        horizon,
        realisations,
    )
    assert cost == failures / realisations
