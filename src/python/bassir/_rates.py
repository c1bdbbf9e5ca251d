"""Writes the rates of a graph in memory as the table that an experiment reads them from."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, Iterable, Sequence

from . import _core
from ._contents import InputError
from ._labels import escaped, is_missing, label_of, labels_of

RATES = ("p", "q", "r", "initial", "segment")


class Nodes:
    """Finds a graph's nodes by themselves, or else by their text as a file would."""

    def __init__(self, nodes: Sequence[Any]) -> None:
        self.labels = labels_of(nodes)
        self._by_node: dict[Any, str] = dict(zip(nodes, self.labels))
        self._by_text = {_core.node_identity(label): label for label in self.labels}

    def find(self, node: Any) -> str | None:
        try:
            return self._by_node[node]
        except (KeyError, TypeError):
            return self._by_text.get(_core.node_identity(label_of(node)))

    def count_among(self, values: Iterable[Any]) -> int:
        return len({self.find(value) for value in values} - {None})

    def spelled(self, label: str) -> str:
        """The reader takes a cell as it stands if that is a label, and else decodes it."""
        text = escaped(label)
        while text != label and text in self._by_text:
            text = text.replace("&#", "&#0")
        return text


def _plain_name(name: Any) -> str:
    return re.sub(r"[\W_]", "", str(name)).lower()


def _keys(column: Any) -> list[Any]:
    return [key for key, _ in column.items()]


def _values(column: Any) -> list[Any]:
    return [value for _, value in column.items()]


def _column_of_nodes(columns: list[tuple[Any, Any]], index_name: Any, nodes: Nodes) -> int | None:
    """Its place, or None if the nodes are the keys of the columns, as a DataFrame's index is."""
    def are_nodes(ids: list[Any]) -> bool:
        return 2 * nodes.count_among(ids) > len(ids)

    def refuse_if_unlike_keys(name: Any, column: Any) -> None:
        if list(map(nodes.find, _keys(column))) != list(map(nodes.find, _values(column))):
            raise InputError(f"the nodes may be the index or the column {name!r}; drop that "
                             f"column, or take it with set_index({name!r})")

    keys_may_count_rows = index_name is None and all(
        isinstance(key, int) for _, column in columns for key in _keys(column))
    place = _core.NamedColumns([*(str(name) for name, _ in columns), str(index_name)]).node
    if place is not None and place < len(columns):
        name, column = columns[place]
        if are_nodes(_values(column)):
            if not keys_may_count_rows and are_nodes(_keys(column)):
                refuse_if_unlike_keys(name, column)
            return place
        # These two may only describe the nodes. Wrong ids must not be passed over.
        if keys_may_count_rows and _plain_name(name) not in ("name", "label"):
            return place
    for name, column in columns if keys_may_count_rows else []:
        if _plain_name(name) not in RATES and are_nodes(_values(column)):
            refuse_if_unlike_keys(name, column)
    return None


def _by_label(column: Any, ids: Any, nodes: Nodes) -> dict[str, Any]:
    """`ids` is the column of nodes, if there is one."""
    keys = _keys(column)
    if ids is not None:  # a DataFrame's index may repeat
        keys = _values(ids) if keys == _keys(ids) else [ids.get(key) for key in keys]
    found: dict[str, Any] = {}
    for node, value in zip(keys, _values(column)):
        if is_missing(node):
            raise InputError(f"a node is {node!r}; expected a label")
        label = nodes.find(node) or label_of(node)
        if label in found:
            raise InputError(f"the node {node!r} has the same label as another; expected each once")
        found[label] = value
    return found


def _cell(name: Any, value: Any) -> str:
    if _plain_name(name) == "initial" and is_missing(value):
        return "0"
    if _plain_name(name) == "segment":
        return "" if is_missing(value) else " ".join(str(value).splitlines())
    return escaped(str(value))


def as_table(rates: Any, nodes: Nodes) -> tuple[bytes, list[str]]:
    """With the label of each row. `rates` is a DataFrame, or maps names to such columns."""
    if not (hasattr(rates, "items") and all(hasattr(one, "items") for _, one in rates.items())):
        raise InputError("expected a path, or columns as in {'p': {node: 0.01, ...}}")
    columns = list(rates.items())
    place = _column_of_nodes(columns, rates.index.name if hasattr(rates, "index") else None, nodes)
    ids = None if place is None else columns.pop(place)[1]
    table = [(name, _by_label(column, ids, nodes)) for name, column in columns]
    rows = list(dict.fromkeys(label for _, column in table for label in column))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerow(["node", *(name for name, _ in table)])
    writer.writerows([nodes.spelled(label), *(_cell(name, column.get(label, ""))
                                              for name, column in table)] for label in rows)
    return text.getvalue().encode(), rows


def place_at(rows: list[str], line: int) -> str:
    """What a line of `as_table` holds."""
    return f", the row {rows[line - 2]!r}" if 2 <= line < len(rows) + 2 else ""
