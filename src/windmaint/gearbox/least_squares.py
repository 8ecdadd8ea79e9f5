"""Least squares whose every digit is the same on all processors.

A GMDH network picks among near-equal neurons, whose inputs are almost collinear. That magnifies the
last digits of a matrix product beyond what rounding could remove, and BLAS sums in an order that
depends on the processor. So these sums are written out.
"""

import numpy as np

from windmaint.compiling import compiled

# Sums run in this many lanes, which lets the compiler vectorise them without reordering.
_LANES = 64
# Keeps collinear inputs solvable, as a share of each input's variance.
_RIDGE = 1e-12


@compiled(nogil=True)
def linear_weights(inputs: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The slopes of a linear regression on `inputs`, a row for each case, whose means are zero.

    >>> linear_weights(np.array([[-1.0], [0.0], [1.0]]), np.array([1.0, 3.0, 5.0])).round(6)
    array([2.])
    """
    rows, count = inputs.shape
    gram, moment = np.zeros((count, count)), np.zeros(count)
    for row in range(rows):
        for first in range(count):
            value = inputs[row, first]
            moment[first] += value * target[row]
            for second in range(count):
                gram[first, second] += value * inputs[row, second]
    for first in range(count):
        gram[first, first] += _RIDGE * (gram[first, first] + 1)
    return solve(gram, moment)


@compiled(nogil=True)
def solve(matrix: np.ndarray, vector: np.ndarray) -> np.ndarray:
    """Gaussian elimination. The `matrix` is positive definite, so it needs no pivoting."""
    matrix, solution = matrix.copy(), vector.copy()
    size = len(vector)
    for pivot in range(size):
        for row in range(pivot + 1, size):
            factor = matrix[row, pivot] / matrix[pivot, pivot]
            solution[row] -= factor * solution[pivot]
            for column in range(pivot, size):
                matrix[row, column] -= factor * matrix[pivot, column]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            solution[row] -= matrix[row, column] * solution[column]
        solution[row] /= matrix[row, row]
    return solution


@compiled(nogil=True)
def quadratic_equations(
    nodes: np.ndarray, target: np.ndarray, pairs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each pair (x, y) of `nodes`, the normal equations of `target` on 1, x, y, xy, x², y²."""
    # A node's own moments come from pairing it with itself, and with a constant.
    own = np.empty((len(nodes), 7))
    for node in range(len(nodes)):
        xx, xxx, _, xxxx, _, _, txx = _mixed_means(nodes[node], nodes[node], target)
        x, _, _, _, _, _, tx = _mixed_means(nodes[node], np.ones(len(target)), target)
        own[node] = x, xx, xxx, xxxx, tx, txx, target.mean()
    gram, moment = np.empty((len(pairs), 6, 6)), np.empty((len(pairs), 6))
    for pair in range(len(pairs)):
        first, second = pairs[pair]
        x, xx, xxx, xxxx, tx, txx, t = own[first]
        y, yy, yyy, yyyy, ty, tyy, _ = own[second]
        xy, xxy, xyy, xxxy, xyyy, xxyy, txy = _mixed_means(nodes[first], nodes[second], target)
        gram[pair, 0] = 1.0, x, y, xy, xx, yy
        gram[pair, 1] = x, xx, xy, xxy, xxx, xyy
        gram[pair, 2] = y, xy, yy, xyy, xxy, yyy
        gram[pair, 3] = xy, xxy, xyy, xxyy, xxxy, xyyy
        gram[pair, 4] = xx, xxx, xxy, xxxy, xxxx, xxyy
        gram[pair, 5] = yy, xyy, yyy, xyyy, xxyy, yyyy
        moment[pair] = t, tx, ty, txy, txx, tyy
    return gram, moment


@compiled(nogil=True)
def _mixed_means(first: np.ndarray, second: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The means of xy, x²y, xy², x³y, xy³, x²y² and txy."""
    sums = np.zeros(7 * _LANES)
    for start in range(0, len(target), _LANES):
        xs, ys, ts = first[start : start + _LANES], second[start:], target[start:]
        for lane in range(len(xs)):
            x, y = xs[lane], ys[lane]
            xy = x * y
            sums[lane] += xy
            sums[_LANES + lane] += xy * x
            sums[2 * _LANES + lane] += xy * y
            sums[3 * _LANES + lane] += xy * x * x
            sums[4 * _LANES + lane] += xy * y * y
            sums[5 * _LANES + lane] += xy * xy
            sums[6 * _LANES + lane] += xy * ts[lane]
    means = np.zeros(7)
    for lane in range(_LANES):
        for term in range(7):
            means[term] += sums[term * _LANES + lane]
    return means / len(target)
