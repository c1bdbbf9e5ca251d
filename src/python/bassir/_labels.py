"""The text that stands for a node, in a graph and in its rates alike."""

from __future__ import annotations

import re
from typing import Any, Iterable

import numpy as np

from ._contents import InputError

SPECIAL = re.compile(r'["&\\\x00-\x1f\x7f-\x9f\u2028\u2029]')


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA
        return True


def _plain(part: Any) -> Any:
    """NumPy 2 prints a number in a tuple as np.int64(1)."""
    if isinstance(part, tuple):
        return getattr(part, "_make", tuple)(map(_plain, part))
    if isinstance(part, np.floating):
        return float(str(part))  # by its digits, in any precision
    return part.item() if isinstance(part, (np.integer, np.bool_, np.str_)) else part


def label_of(node: Any) -> str:
    return str(_plain(node) if isinstance(node, tuple) else node).strip()


def labels_of(nodes: Iterable[Any]) -> list[str]:
    owners: dict[str, Any] = {}
    for node in nodes:
        if is_missing(node):
            raise InputError(f"a node is {node!r}; expected a label")
        label = label_of(node)
        if label in owners:
            raise InputError(f"the nodes {owners[label]!r} and {node!r} have the same label as "
                             "text; rename one of them")
        owners[label] = node
    return list(owners)


def escaped(label: str) -> str:
    """So that it can stand between quotes, on one line."""
    return SPECIAL.sub(lambda found: f"&#{ord(found[0])};", label)
