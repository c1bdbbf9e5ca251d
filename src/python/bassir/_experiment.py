"""Writes the arguments of a call as an experiment. The compiled code checks it, as any other."""

from __future__ import annotations

import difflib
import hashlib
import json
import os
import re
from functools import partial
from typing import Any, Callable, Collection, Iterable, Mapping, Sequence

import numpy as np

from . import _core, _graphs, _rates
from ._contents import InputError
from ._labels import label_of
from ._numbers import refuse_durations

NAME = "<keys>"
ITEMS_PER_LINE = 16
OF_GRAPHS = ("weighted", "directed")


def as_yaml(value: Any, key: str) -> str:
    if key.endswith(("campaign.p_factor", "campaign.q_factor")) and _graphs.is_a(
            value, "pandas", "Series"):
        if not value.index.is_unique:
            raise InputError(f"{key}: a time is repeated; expected one factor for each time")
        value = dict(value.items())
    if key.endswith("adopters.nodes") and isinstance(value, Iterable) and not isinstance(
            value, (str, Mapping)):
        value = list(map(label_of, value))
    if hasattr(value, "__array__") and not isinstance(value, np.ma.MaskedArray):
        refuse_durations(value, key)
        array = np.asarray(value)
        # By its digits, so that 0.01 in single precision is the cell of a typed 0.01.
        value = (array.astype(str).astype(float) if array.dtype.kind == "f" else array).tolist()
    if isinstance(value, Mapping):
        entries = (f"{_key(name)}: {as_yaml(item, f'{key}.{name}')}"
                   for name, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, (list, tuple, range)):
        items = [as_yaml(item, key) for item in value]
        return "[" + ",\n      ".join(", ".join(items[first:first + ITEMS_PER_LINE])
                                      for first in range(0, len(items), ITEMS_PER_LINE)) + "]"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if value is None or isinstance(value, (str, int, float)):
        return json.dumps(value, ensure_ascii=False)
    raise InputError(f"{key}: expected a number, a word, a list or a dictionary, "
                     f"not a {type(value).__name__}")


def _key(name: object) -> str:
    return str(name) if str(name).isidentifier() else json.dumps(str(name))


def _is_of_top_level(key: str) -> bool:
    """A misspelt key goes where the error will suggest the right one."""
    nearest = difflib.get_close_matches(key, [*_core.grid_keys, *_core.top_keys], 1)
    return bool(nearest) and nearest[0] in _core.top_keys


def is_list(networks: object) -> bool:
    return isinstance(networks, (list, tuple, np.ndarray)) and not _graphs.is_graph(networks)


class Experiment:
    """The text, and the graphs and tables in memory that it names as files."""

    def __init__(self, network: Any, keys: Mapping[str, Any], call: _core.Call) -> None:
        self.graphs: dict[str, _core.HeldGraph] = {}
        self.tables: dict[str, bytes] = {}
        self._call = call
        self._doubts: list[tuple[str, str | None]] = []  # some only of a file partly mirrored
        # By the name of each file: what the user calls it, and what a line of it holds.
        self._places: dict[str, tuple[str, Callable[[int], str]]] = {}
        self._nodes: list[Sequence[Any]] = []  # of each graph
        self._series: list[tuple[str, Any]] = []  # the pandas Series that are swept, by key
        self._written: dict[int, tuple[Any, dict[str, Any]]] = {}  # by identity, which it keeps
        self._has_own_network = False
        # A seed of None is refused, since elsewhere it asks for a fresh one.
        given = {key: value for key, value in {"network": network, **keys}.items()
                 if value is not None or key == "seed"}
        if {"eta", "η"} <= given.keys():
            raise InputError("expected either eta or η")
        if is_list(network):
            given["network"] = list(network)  # or an array would make new items for each grid
        self._options = {key: given.pop(key) for key in OF_GRAPHS if key in given}
        grids = given.pop("grid", {})
        top = {key: given.pop(key) for key in list(given)
               if key not in _core.grid_keys and _is_of_top_level(key)}
        self.text = "".join(f"{_key(key)}: {as_yaml(value, key)}\n" for key, value in top.items())
        self.text += "grid:\n"
        grids = grids if isinstance(grids, (list, tuple)) else [grids]
        self.text += "".join(self._grid(grid, given) for grid in grids)
        for key in given:
            if grids and all(key in grid for grid in grids):
                raise InputError(f"{key}: this changes nothing, since each grid has its own")
        if self._options and not self._has_own_network:
            raise InputError(f"{min(self._options)}: this is for a graph in memory or the path of "
                             "a file, and there is none")

    def doubts(self) -> list[str]:
        """Once the call has read the text."""
        return [*(text for text, file in self._doubts
                  if file is None or file in self._call.partly_mirrored),
                *self._doubts_of_sweeps(self._call.sizes())]

    def _doubts_of_sweeps(self, sizes: Collection[int]) -> list[str]:
        """Of each Series that seems to have a value for each node. `sizes` are the cells' M."""
        def is_by_node(series: Any) -> bool:
            # Whole numbers may only count rows, so a few of them tell nothing.
            shared = (nodes.count_among(series.index) for nodes in graphs)
            return len(series) in sizes or any(
                count >= (len(nodes.labels) if series.index.dtype.kind in "iu" else 1)
                for count, nodes in zip(shared, graphs))

        graphs = [_rates.Nodes(nodes) for nodes in self._nodes if self._series]
        return list(dict.fromkeys(
            f"{key}: this Series is a sweep, with a cell for each of its {len(series)} values; to "
            f"give each node its own, use `rates`, as in {{'graph': graph, 'rates': {{{key!r}: "
            "series}}" for key, series in self._series if is_by_node(series)))

    def in_users_terms(self, message: str) -> str:
        """The user has seen none of the texts whose lines it names."""
        def place(found: re.Match[str]) -> str:
            if found[1] not in self._places:
                return found[0]
            name, place_at = self._places[found[1]]
            if found[2] and message.startswith(": ", found.end()):
                return name + place_at(int(found[2]))
            return name

        message = re.sub(NAME + r"(:\d+)?: ", "", message)
        if any(name in message for name in self._places):
            message = re.sub(r"on line \d+", "elsewhere", message)
            message = message.replace(", so `node_names` cannot be label", "")
        return re.sub(r"(\w+-[0-9a-f]{16}\.\w+)(?::(\d+))?", place, message)

    def _grid(self, grid: Any, shared: dict[str, Any]) -> str:
        if not isinstance(grid, Mapping):
            raise InputError("grid: expected a dictionary, or a list of them")
        keys = {**shared, **grid}
        self._series += [(key, keys[key]) for key in _rates.RATES
                         if _graphs.is_a(keys.get(key), "pandas", "Series")]
        if "network" in keys:
            networks = keys["network"]
            keys["network"] = ([self._network(one) for one in networks] if is_list(networks)
                               else self._network(networks))
        lines = [f"{_key(key)}: {as_yaml(value, f'grid.{key}')}" for key, value in keys.items()]
        return "  - " + "\n    ".join(lines or ["{}"]) + "\n"

    def _network(self, network: Any) -> Any:
        if isinstance(network, str) and not re.search("[./]", network):
            return network
        # SciPy's dok_array is a dictionary too.
        has_options = isinstance(network, Mapping) and not _graphs.is_graph(network)
        if has_options and "graph" not in network:
            if "type" not in network:
                raise InputError("grid.network: expected a dictionary with `type` or with `graph`, "
                                 "as in {'graph': graph, 'name': 'town'}, or a graph itself")
            return network
        self._has_own_network = True
        if isinstance(network, (str, os.PathLike)):
            return {"type": "file", "path": network, **self._options}
        if id(network) not in self._written:
            options = {**self._options, **(network if has_options else {"graph": network})}
            options.setdefault("name", f"graph {len(self._written) + 1}")
            try:
                self._written[id(network)] = network, self._as_file(options.pop("graph"), options)
            except InputError as error:
                raise InputError(f"grid.network: {options['name']}: {error}") from None
        return self._written[id(network)][1]

    def _as_file(self, graph: Any, options: dict[str, Any]) -> dict[str, Any]:
        for key in ("type", "path", "format", "node_names"):
            if key in options:
                raise InputError(f"`{key}` does not apply to a graph in memory")
        for key in OF_GRAPHS:
            if not isinstance(options.get(key, False), (bool, np.bool_)):
                raise InputError(f"{key}: expected True or False, not {options[key]!r}")
        name, doubts = str(options["name"]), list[str]()
        listing = _graphs.listing_of(graph, options, doubts)
        self._doubts += [(f"{name}: {doubt}", None) for doubt in doubts]
        held = _graphs.held(listing, self._call)
        # By its content, so that an experiment can never meet another graph under that name.
        path = f"graph-{held.checksum.removeprefix('sha256:')[:16]}.net"
        self.graphs[path] = held
        if listing.is_direction_guessed:
            self._doubts.append((f"{name}: some edges are listed in both directions, and all are "
                                 "read as undirected; set `directed` to True or False", path))
        self._places.setdefault(path, (name, partial(_graphs.place_at, listing)))
        self._nodes.append(listing.nodes)
        if not isinstance(options.get("rates", ""), (str, os.PathLike)):
            try:
                table, rows = _rates.as_table(options["rates"], _rates.Nodes(listing.nodes))
            except InputError as error:
                raise InputError(f"rates: {error}") from None
            options["rates"] = f"rates-{hashlib.sha256(table).hexdigest()[:16]}.csv"
            self.tables[options["rates"]] = table
            self._places.setdefault(options["rates"],
                                    (f"the rates of {name}", partial(_rates.place_at, rows)))
        return {"type": "file", "path": path, "node_names": "label", **options}
