"""Writes a graph in memory as the file that an experiment reads it from.

So it takes the very path of any other file, and gives the same bits.
"""

from __future__ import annotations

import csv
import hashlib
import io
import re
import sys
from dataclasses import dataclass
from numbers import Number
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from ._contents import Array, InputError

EDGES_AT_ONCE = 100_000


@dataclass(frozen=True)
class Listing:
    nodes: Sequence[Any]
    ends: Array  # a row for each edge, with the places of its two nodes
    directed: bool
    weights: Sequence[Any] | Array | None = None  # an edge without one has None


def _is_a(thing: object, module: str, name: str) -> bool:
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
    return _is_a(thing, "networkx", "Graph") or _is_a(thing, "igraph", "Graph") or _is_sparse(thing)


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


def _of_edges(rows: Any, directed: bool) -> Listing:
    is_numbers = isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf"
    rows = np.asarray(rows) if isinstance(rows, np.ndarray) else rows
    widths = {len(row) if isinstance(row, (list, tuple, np.ndarray)) else 0
              for row in (rows[:1] if is_numbers else rows)}
    if widths not in ({2}, {3}) or _may_be_matrix(rows):
        raise InputError("expected a row for each edge, with its two ends and perhaps a weight. "
                         "Give an adjacency matrix as scipy.sparse.coo_matrix(matrix), and edges "
                         "that look like one as a list of tuples")
    if is_numbers:
        nodes, ends = np.unique(rows[:, :2], return_inverse=True)
        return Listing(nodes.tolist(), ends.reshape(-1, 2), directed,
                       rows[:, 2] if widths == {3} else None)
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


def _is_partly_mirrored(listing: Listing) -> bool:
    source, target = listing.ends[listing.ends[:, 0] != listing.ends[:, 1]].T
    size = len(listing.nodes)
    arcs, mirrors = np.sort(source * size + target), np.sort(target * size + source)
    mirrored = arcs.take(np.searchsorted(arcs, mirrors), mode="clip") == mirrors
    return bool(mirrored.any() and not mirrored.all())


def listing_of(graph: Any, options: dict[str, Any], doubts: list[str]) -> Listing:
    """Removes `weight` from the options, since the listing settles it."""
    if not is_graph(graph) or isinstance(graph, np.ma.MaskedArray):
        hint = "; give its two columns of ends with .to_numpy()" if hasattr(graph, "iloc") else ""
        raise InputError("expected a networkx or igraph graph, a SciPy sparse matrix or an array "
                         f"of edges, not a {type(graph).__name__}{hint}")
    is_networkx, is_igraph = (_is_a(graph, module, "Graph") for module in ("networkx", "igraph"))
    if "weight" in options and not (options.get("weighted") and (is_networkx or is_igraph)):
        raise InputError("`weight` names an attribute of edges; expected a networkx or igraph "
                         "graph, and `weighted`")
    weight = options.pop("weight", "weight") if options.get("weighted") else None
    if is_networkx or is_igraph:
        return (_of_networkx if is_networkx else _of_igraph)(graph, weight)
    if _is_sparse(graph):
        return _of_sparse(graph, options)
    listing = _of_edges(graph, bool(options.get("directed")))
    if "directed" not in options and _is_partly_mirrored(listing):
        doubts.append("some edges are listed in both directions, and all are read as undirected; "
                      "set `directed` to True or False")
    return listing


def _labels(nodes: Iterable[Any]) -> list[str]:
    owners: dict[str, Any] = {}
    for node in nodes:
        if node is None or node != node:
            raise InputError(f"a node is {node!r}; expected a label")
        label = str(node).strip()
        if label in owners:
            raise InputError(f"the nodes {owners[label]!r} and {node!r} have the same label as "
                             "text; rename one of them")
        owners[label] = node
    return list(owners)


def _weight(value: Any) -> str:
    try:
        return "" if value is None else repr(float(value))
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"a weight is {value!r}; expected a number") from None


def as_pajek(listing: Listing) -> bytes:
    """Of the formats that declare their nodes and their direction, this is the quickest."""
    special = re.compile(r'["&\\\x00-\x1f\x7f-\x9f\u2028\u2029]')
    parts = [f"*Vertices {len(listing.nodes)}\n"]
    for number, label in enumerate(_labels(listing.nodes), start=1):
        escaped = special.sub(lambda found: f"&#{ord(found[0])};", label)
        parts.append(f'{number} "{escaped}"\n')
    parts.append("*Arcs\n" if listing.directed else "*Edges\n")
    for first in range(0, len(listing.ends), EDGES_AT_ONCE):
        ends = (listing.ends[first:first + EDGES_AT_ONCE].ravel() + 1).tolist()
        if listing.weights is None:
            parts.append("%d %d\n" * (len(ends) // 2) % tuple(ends))
        else:
            weights = map(_weight, listing.weights[first:first + EDGES_AT_ONCE])
            parts.append("".join(map("{} {} {}\n".format, ends[::2], ends[1::2], weights)))
    return "".join(parts).encode()


def place_at(listing: Listing, line: int) -> str:
    """What a line of `as_pajek` holds."""
    node, edge = line - 2, line - len(listing.nodes) - 3
    if edge >= 0:
        source, target = (listing.nodes[end] for end in listing.ends[edge])
        return f", the edge ({source!r}, {target!r})"
    return f", the node {listing.nodes[node]!r}" if 0 <= node < len(listing.nodes) else ""


def as_rates_table(columns: Mapping[str, Any]) -> bytes:
    """Each column maps the nodes to their values. A pandas DataFrame will do."""
    if not (hasattr(columns, "items") and all(hasattr(one, "items") for _, one in columns.items())):
        raise InputError("rates: expected a path, or columns as in {'p': {node: 0.01, ...}}")
    if "node" in columns:
        raise InputError("rates: expected the nodes as the index, as set_index('node') makes them")
    try:
        table = [dict(zip(_labels(column.keys()), (value for _, value in column.items())))
                 for _, column in columns.items()]
    except InputError as error:
        raise InputError(f"rates: {error}") from None
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerow(["node", *columns])
    for label in dict.fromkeys(label for column in table for label in column):
        writer.writerow([label, *(str(column.get(label, "")) for column in table)])
    return text.getvalue().encode()


def name_for(stem: str, content: bytes, extension: str) -> str:
    """By its content, so that an experiment can never meet another graph under that name."""
    return f"{stem}-{hashlib.sha256(content).hexdigest()[:16]}.{extension}"
