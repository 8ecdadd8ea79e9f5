"""The group method of data handling: layers of two-input quadratic neurons (equations 12 to 14)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from windmaint.compiling import compiled
from windmaint.gearbox.least_squares import quadratic_equations, solve

_MOST_DEVIATIONS = 20.0  # Nested quadratics explode far from the data.


@dataclass(frozen=True)
class Shape:
    """What the optimisers tune, besides which inputs to use."""

    width: int = 6
    depth: int = 6
    ridge: float = 1e-6
    selection_share: float = 0.4


@dataclass(frozen=True, eq=False)
class Layer:
    """Neuron n reads the nodes ``pairs[n]``: the network's inputs, then the layer before."""

    pairs: np.ndarray
    coefficients: np.ndarray

    def __call__(self, nodes: np.ndarray) -> np.ndarray:
        return _neurons(nodes, self.pairs, self.coefficients)


@compiled()
def _neurons(nodes: np.ndarray, pairs: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    values = np.empty((len(pairs), nodes.shape[1]))
    for neuron in range(len(pairs)):
        c0, c1, c2, c3, c4, c5 = coefficients[neuron]
        first, second = nodes[pairs[neuron, 0]], nodes[pairs[neuron, 1]]
        for row in range(len(first)):
            x, y = first[row], second[row]
            value = c0 + x * (c1 + c3 * y + c4 * x) + y * (c2 + c5 * y)
            values[neuron, row] = min(max(value, -_MOST_DEVIATIONS), _MOST_DEVIATIONS)
    return values


@dataclass(frozen=True, eq=False)
class Network:
    """`centre` and `scale` standardise the inputs and, in their last entry, the target."""

    centre: np.ndarray
    scale: np.ndarray
    layers: list[Layer]

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        standard = np.ascontiguousarray(((inputs - self.centre[:-1]) / self.scale[:-1]).T)
        outputs = standard[:0]
        for layer in self.layers:
            outputs = layer(np.concatenate([standard, outputs]))
        return outputs[0] * self.scale[-1] + self.centre[-1]

    def links(self, names: Sequence[str]) -> pd.DataFrame:
        """The links that lead to the output. Layer 0 holds the inputs, by their `names`."""
        rows, needed = [], {0}
        for number, layer in reversed(list(enumerate(self.layers, 1))):
            read = [(node, source) for node in sorted(needed) for source in layer.pairs[node]]
            for node, source in read:
                inner = source - len(names)
                start = (number - 1, str(inner)) if inner >= 0 else (0, names[source])
                rows.append((*start, number, str(node)))
            needed = {source - len(names) for _, source in read if source >= len(names)}
        return pd.DataFrame(rows, columns=["from_layer", "from_node", "layer", "node"])


def fit_network(inputs: np.ndarray, target: np.ndarray, shape: Shape) -> Network:
    """Fit every pair's neuron on the earlier rows, and keep those that do best on the later ones.

    That external criterion also stops the growth, once a layer does no better than the last.
    """
    data = np.ascontiguousarray(np.vstack([inputs.T, target]))
    centre, scale = data.mean(axis=1), data.std(axis=1) + 1e-12
    data = (data - centre[:, None]) / scale[:, None]
    standard, goal, cut = data[:-1], data[-1], round(len(target) * (1 - shape.selection_share))
    layers, nodes, best = [], standard, np.inf
    for _ in range(shape.depth):
        pairs = _pairs(len(nodes))
        fitted, errors = _candidates(nodes, goal, cut, shape.ridge, pairs)
        kept = errors.argsort(kind="stable")[: shape.width]
        if errors[kept[0]] >= best:
            break
        best = errors[kept[0]]
        layers.append(Layer(pairs[kept], fitted[kept]))
        nodes = np.concatenate([standard, layers[-1](nodes)])
    return Network(centre, scale, layers)


@compiled(nogil=True)
def _candidates(
    nodes: np.ndarray, goal: np.ndarray, cut: int, ridge: float, pairs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's coefficients from the rows before `cut`, and its error on the later rows.

    That is the mean squared error, less the goal's own mean square.
    """
    gram, moment = quadratic_equations(nodes[:, :cut].copy(), goal[:cut], pairs)
    later_gram, later_moment = quadratic_equations(nodes[:, cut:].copy(), goal[cut:], pairs)
    fitted, errors = np.empty((len(pairs), 6)), np.zeros(len(pairs))
    for pair in range(len(pairs)):
        for term in range(6):
            gram[pair, term, term] += ridge
        fitted[pair] = solve(gram[pair], moment[pair])
        for term in range(6):
            slope = -2 * later_moment[pair, term]
            for other in range(6):
                slope += later_gram[pair, term, other] * fitted[pair, other]
            errors[pair] += fitted[pair, term] * slope
    return fitted, errors


@cache
def _pairs(count: int) -> np.ndarray:
    return np.column_stack(np.triu_indices(count, 1))
