"""Connected components, with numpy alone."""

from __future__ import annotations

import numpy as np

from ..values import Booleans, Integers


def component_labels(count: int, first: Integers, second: Integers) -> Integers:
    """Label each of `count` nodes with the lowest node that the edges `first`-`second` connect it to."""
    labels = np.arange(count, dtype=np.int64)
    while len(first):
        labels[np.maximum(first, second)] = np.minimum(first, second)
        while not np.array_equal(jumped := labels[labels], labels):
            labels = jumped
        first, second = labels[first], labels[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return labels


def groups(labels: Integers) -> list[Integers]:
    """Split the indices of `labels` into one array for each distinct label."""
    order = np.argsort(labels, kind="stable").astype(np.int64)
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def ranges(starts: Integers, stops: Integers) -> tuple[Integers, Integers]:
    """Return the numbers in many ranges, each after the index of its range."""
    counts = stops - starts
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(counts) + counts)[owners]


def runs(flags: Booleans) -> list[Integers]:
    """Return the indices of each run of true flags."""
    return [np.arange(*pair) for pair in np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)]
