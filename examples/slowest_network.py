"""Searches for the connected network that adopts most slowly, at p = 0.01, q = 0.1 and r = 0.

Each candidate is a small graph, of which many copies hang from one hub. Each round gives the slower
quarter four times the replicas. Chance has helped the winner, so it is measured afresh.
"""

from __future__ import annotations

import argparse
from typing import Any, Iterator

import networkx as nx
import numpy as np

import bassir

Edges = list[tuple[int, int]]
HUB = 0
AT_ONCE = 200
MODEL: dict[str, Any] = {"p": 0.01, "q": 0.1, "r": 0, "time": range(30, 101, 2),
                         "sampling": "stratified", "progress": False}


def candidates(tree_nodes: int, other_nodes: int) -> Iterator[Edges]:
    """Each small connected graph, joined to the hub by each of its nodes that differ."""
    trees = (tree for size in range(2, tree_nodes + 1) for tree in nx.nonisomorphic_trees(size))
    others = (graph for graph in nx.graph_atlas_g()[1:] if len(graph) <= other_nodes
              and nx.is_connected(graph) and not nx.is_tree(graph))
    for graph in (*trees, *others):
        roots = {}
        for root in graph:
            nx.set_node_attributes(graph, nx.shortest_path_length(graph, root), "depth")
            roots[nx.weisfeiler_lehman_graph_hash(graph, node_attr="depth", iterations=5)] = root
        for root in roots.values():
            order = [root, *(node for _, node in nx.bfs_edges(graph, root))]
            ends = ([order.index(end) + 1 for end in edge] for edge in graph.edges)
            yield [(HUB, 1), *sorted((min(pair), max(pair)) for pair in ends)]


def hung_from_hub(edges: Edges, nodes: int) -> Any:
    """As many copies as make about that many nodes."""
    one = np.array(edges)
    return np.concatenate([np.where(one == HUB, HUB, one + first)
                           for first in range(0, nodes, one.max())])


def gaps(field: list[Edges], nodes: int, replicas: int, seed: int) -> Any:
    """For each, the result at the time when f is farthest below the conjectured lower bound."""
    data = bassir.simulate([hung_from_hub(edges, nodes) for edges in field], replicas=replicas,
                           seed=seed, **MODEL)
    data["gap"] = data.f_mean - data.f_lower
    return data[["gap", "f_sem", "verdict_lower"]].isel(sample=data.gap.argmin("sample"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tree-nodes", type=int, default=11, help="of the largest tree")
    parser.add_argument("--other-nodes", type=int, default=7, choices=range(8),
                        help="of the largest graph with cycles")
    parser.add_argument("--replicas", type=int, default=2**19, help="that confirm the winner")
    options = parser.parse_args()

    field, replicas = list(candidates(options.tree_nodes, options.other_nodes)), 256
    while len(field) > 1:
        # With one seed the hub has the same luck for all, which makes their order much surer.
        sizes = np.concatenate([gaps(field[first:first + AT_ONCE], 2000, replicas, seed=1).gap
                                for first in range(0, len(field), AT_ONCE)])
        with_cycles = sum(len(edges) > np.max(edges) for edges in field)
        print(f"{len(field)} candidates, {with_cycles} of them with cycles: {replicas} replicas")
        field = [field[place] for place in sizes.argsort()[:max(len(field) // 4, 1)]]
        replicas *= 4

    found = gaps(field, 10_000, options.replicas, seed=2)
    print(f"The slowest, with the hub as node {HUB}: {field[0]}")
    print(f"f - f_lower = {found.gap.item():.5f} +- {found.f_sem.item():.5f}",
          f"at t = {found.t.item():g} and M = {found.M.item()}: {found.verdict_lower.item()}")


if __name__ == "__main__":
    main()
