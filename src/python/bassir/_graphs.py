"""Hands a graph in memory to the compiled code, as arrays.

There it stands for a Pajek file, so it takes the path of any other file and gives the same bits.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Number
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from . import _core
from ._contents import Array, InputError
from ._labels import escaped, labels_of
from ._numbers import as_float

GRAPHS_KEPT = 4
NO_EDGES = ("expected a row for each edge, with its two ends and perhaps a weight. Give an "
            "adjacency matrix as scipy.sparse.coo_matrix(matrix), and edges that look like one as "
            "a list of tuples")


@dataclass(frozen=True)
class Listing:
    nodes: Sequence[Any]
    ends: Array  # a row for each edge, with the places of its two nodes
    directed: bool
    weights: Sequence[Any] | Array | None = None  # an edge without one has None
    is_direction_guessed: bool = False


def is_a(thing: object, module: str, name: str) -> bool:
    """Imports nothing: no object is of a library that has not been imported."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], name))


def _is_sparse(thing: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(thing))


def _is_edge(item: object) -> bool:
    if isinstance(item, list):
        return not any(isinstance(end, (list, tuple, np.ndarray)) for end in item)
    return isinstance(item, tuple) or (isinstance(item, np.ndarray) and item.ndim == 1)


def is_graph(thing: object) -> bool:
    if isinstance(thing, (list, tuple)):
        return bool(thing) and _is_edge(thing[0])
    if isinstance(thing, np.ndarray):
        return thing.ndim == 2
    return (is_a(thing, "networkx", "Graph") or is_a(thing, "igraph", "Graph")
            or is_a(thing, "pandas", "DataFrame") or _is_sparse(thing))


def _pairs(places: Iterable[int]) -> Array:
    return np.fromiter(places, np.int64).reshape(-1, 2)


def _of_networkx(graph: Any, weight: str | None) -> Listing:
    places = {node: place for place, node in enumerate(graph)}
    return Listing(list(places), _pairs(places[end] for edge in graph.edges() for end in edge),
                   graph.is_directed(),
                   [edge[2] for edge in graph.edges(data=weight)] if weight else None)


def _of_igraph(graph: Any, weight: str | None) -> Listing:
    nodes, known = range(graph.vcount()), graph.vs.attributes()
    if "name" in known or "_nx_name" in known:  # the second is from igraph.Graph.from_networkx
        nodes = graph.vs["name" if "name" in known else "_nx_name"]
    elif "label" in known and len(set(graph.vs["label"]) - {None, ""}) == len(nodes):
        nodes = graph.vs["label"]
    weights = None
    if weight in graph.es.attributes():  # igraph's readers give NaN to an edge that has none
        weights = [value if value == value else None for value in graph.es[weight]]
    return Listing(nodes, _pairs(end for edge in graph.get_edgelist() for end in edge),
                   graph.is_directed(), weights)


def _of_sparse(matrix: Any, options: dict[str, Any]) -> Listing:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"expected a square matrix, not one of the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    if entries.dtype.kind == "c" or not (entries.data > 0).all():
        raise InputError("expected a matrix whose entries are 0 or above")
    links = entries.tocsr() if options.get("weighted") else entries.tocsr().astype(bool)
    directed = bool(options.get("directed") or (links != links.T).nnz)
    kept = directed | (entries.row <= entries.col)
    return Listing(range(matrix.shape[0]), np.column_stack([entries.row, entries.col])[kept],
                   directed, entries.data[kept] if options.get("weighted") else None)


def _may_be_matrix(rows: Any) -> bool:
    return all(not isinstance(row, tuple) and len(row) == len(rows) for row in rows) and (
        all(row[place] == 0 for place, row in enumerate(rows))
        or all(entry in (0, 1) for row in rows for entry in row))


def _numbered(ends: Array) -> tuple[list[Any], Array]:
    """The distinct ends in order, and the place of each. Small whole numbers need no sorting."""
    if ends.dtype.kind == "f" or ends.min() < 0 or ends.max() > 4 * ends.size:
        nodes, places = np.unique(ends, return_inverse=True)
        return nodes.tolist(), places.reshape(-1, 2)
    is_node = np.zeros(int(ends.max()) + 1, bool)
    is_node[ends] = True
    return np.flatnonzero(is_node).tolist(), (np.cumsum(is_node, dtype=np.uint32) - 1)[ends]


def _of_edges(rows: Any, directed: bool) -> Listing:
    is_numbers = isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf"
    rows = np.asarray(rows) if isinstance(rows, np.ndarray) else rows
    widths = {len(row) if isinstance(row, (list, tuple, np.ndarray)) else 0
              for row in (rows[:1] if is_numbers else rows)}
    if widths not in ({2}, {3}) or _may_be_matrix(rows):
        raise InputError(NO_EDGES)
    if is_numbers:
        return Listing(*_numbered(rows[:, :2]), directed, rows[:, 2] if widths == {3} else None)
    places: dict[Any, int] = {}
    try:
        ends = _pairs(places.setdefault(end, len(places)) for row in rows for end in row[:2])
        if not all(isinstance(node, (Number, str, tuple, np.generic)) for node in places):
            raise TypeError
    except TypeError:
        raise InputError("expected a number, a text or a tuple at each end of an edge. To name a "
                         "graph, give {'graph': graph, 'name': name}") from None
    weights = ([row[2].get("weight") if isinstance(row[2], Mapping) else row[2] for row in rows]
               if widths == {3} else None)
    return Listing(list(places), ends, directed, weights)


def _column(table: Any, key: str, options: dict[str, Any], found: int | None) -> int | None:
    """The place of the column that the option names, or else the one that was found."""
    if key not in options:
        return found
    name, names = options.pop(key), list(table.columns)
    if names.count(name) != 1:
        raise InputError(f"`{key}` is {name!r}; expected the name of one column among {names}")
    return names.index(name)


def _rows_of_table(table: Any, options: dict[str, Any], doubts: list[str]) -> list[tuple[Any, ...]]:
    """The ends, and perhaps the weight, of each row of a DataFrame."""
    names = list(table.columns)
    named = _core.NamedColumns(list(map(str, names)))
    ends, weight = named.ends or (None, None), named.weight
    is_bare = names in ([0, 1], [0, 1, 2])
    is_guess = not is_bare and len(names) == 2 and weight is None
    if (is_bare or is_guess) and not named.ends and not options.keys() & {"source", "target"}:
        if list(table.index) == names and _may_be_matrix(table.to_numpy()):
            raise InputError(NO_EDGES)
        ends, weight = (0, 1), 2 if len(names) == 3 else None
        if is_guess:
            first = list(table.head(3).itertuples(index=False, name=None))
            doubts.append("guessed that the two columns are the ends, so the first edges are "
                          f"{first}. If that is right, add 'source': {names[0]!r}, "
                          f"'target': {names[1]!r}")
    source, target = (_column(table, key, options, found)
                      for key, found in zip(("source", "target"), ends))
    if source is None or target is None or source == target:
        raise InputError(f"cannot tell which two of the columns {names[:10]} are the ends; name "
                         "them, as in {'graph': table, 'source': 'a', 'target': 'b'}. Give an "
                         "adjacency matrix as networkx.from_pandas_adjacency(table)")
    weight = _column(table, "weight", options, None if weight in (source, target) else weight)
    return list(zip(*(table.iloc[:, place].tolist() for place in (source, target, weight)
                      if place is not None)))


def _of_library(graph: Any, options: dict[str, Any]) -> Listing:
    name = options.pop("weight", None)
    read = _of_networkx if is_a(graph, "networkx", "Graph") else _of_igraph
    listing = read(graph, (name or "weight") if options.get("weighted") else None)
    if name is not None and (listing.weights is None or all(w is None for w in listing.weights)):
        raise InputError(f"`weight` is {name!r}, but no edge has a value under that name")
    return listing


def listing_of(graph: Any, options: dict[str, Any], doubts: list[str]) -> Listing:
    """Removes the options that the listing settles, such as `weight`."""
    if not is_graph(graph) or isinstance(graph, np.ma.MaskedArray):
        raise InputError("expected a networkx or igraph graph, a SciPy sparse matrix, or an array "
                         f"or a DataFrame of edges, not a {type(graph).__name__}")
    is_table = is_a(graph, "pandas", "DataFrame")
    is_of_library = is_a(graph, "networkx", "Graph") or is_a(graph, "igraph", "Graph")
    if "weight" in options and not (options.get("weighted") and (is_of_library or is_table)):
        raise InputError(f"`weight` is {options['weight']!r}, which names an attribute of edges; "
                         "expected a networkx or igraph graph or a DataFrame, and `weighted`")
    if is_of_library:
        return _of_library(graph, options)
    if _is_sparse(graph):
        return _of_sparse(graph, options)
    edges = _rows_of_table(graph, options, doubts) if is_table else graph
    return replace(_of_edges(edges, bool(options.get("directed"))),
                   is_direction_guessed="directed" not in options)


def _weights(values: Sequence[Any] | Array | None) -> list[float | None]:
    def weight(value: Any) -> float | None:
        try:
            return None if value is None else as_float(value, "weight")
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"a weight is {value!r}; expected a number") from None

    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        return list(values.astype(float).tolist())
    return [] if values is None else list(map(weight, values))


@lru_cache(GRAPHS_KEPT)
def _kept(checksum: str) -> list[_core.HeldGraph]:
    return []


def held(listing: Listing, call: _core.Call) -> _core.HeldGraph:
    """That of an earlier call if the graph is the same, since it has its network built."""
    are_numbers = set(map(type, listing.nodes)) == {int} and (
        len(set(listing.nodes)) == len(listing.nodes))
    labels = map(str, listing.nodes) if are_numbers else map(escaped, labels_of(listing.nodes))
    graph = call.hold(list(labels), np.ascontiguousarray(listing.ends, np.uint32),
                      _weights(listing.weights), listing.directed)
    earlier = _kept(graph.checksum)
    earlier[:] = earlier or [graph]
    return earlier[0]


def place_at(listing: Listing, line: int) -> str:
    """What a line of its Pajek file holds."""
    node, edge = line - 2, line - len(listing.nodes) - 3
    if edge >= 0:
        source, target = (listing.nodes[end] for end in listing.ends[edge])
        return f", the edge ({source!r}, {target!r})"
    return f", the node {listing.nodes[node]!r}" if 0 <= node < len(listing.nodes) else ""
