import numpy as np
import pytest

from windmaint.optimisers.variation import vary

NONE = np.array([], int)


@pytest.mark.parametrize("two_point", [False, True])
def test_crossover_swaps_genes_between_mates_and_nothing_else(two_point):
    genes = np.repeat(np.arange(5.0)[:, None], 30, axis=1)
    rng = np.random.default_rng(1)
    vary(genes, np.array([3, 1]), NONE, np.zeros(30, bool), two_point, 1.0, 0.1, rng)
    swapped = genes[1] == 3
    assert (genes[1] + genes[3] == 4).all() and (genes[[0, 2, 4]].T == [0, 2, 4]).all()
    same_draws = np.random.default_rng(1)
    if two_point:
        start, end = np.sort((same_draws.random(2) * 31).astype(int))
        assert np.flatnonzero(swapped).tolist() == list(range(start, end))
    else:
        assert (swapped == (same_draws.random(30) < 0.5)).all()


@pytest.mark.parametrize("step", [0.0, 0.4])
def test_mutation_equals_that_in_numpy(step):
    genes = np.random.default_rng(0).random((4, 50))
    binary = np.arange(50) % 3 == 0
    expected, rng = genes.copy(), np.random.default_rng(1)
    for row in expected[2], expected[0]:
        hit = rng.random(50) < 0.3
        moved = row[hit] + step * rng.standard_normal(hit.sum()) if step else rng.random(hit.sum())
        row[hit] = np.where(binary[hit], 1 - row[hit], moved.clip(0, 1))
    vary(genes, NONE, np.array([2, 0]), binary, False, 0.3, step, np.random.default_rng(1))
    assert (genes == expected).all()
