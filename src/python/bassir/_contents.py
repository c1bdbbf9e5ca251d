"""What a result reports, as plain arrays. docs/result-file.md describes each."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class InputError(ValueError):
    """The user's input or usage is at fault."""


@dataclass(frozen=True)
class Variable:
    axes: tuple[str, ...]
    values: Array
    long_name: str
    is_coordinate: bool = False


@dataclass(frozen=True)
class Contents:
    variables: dict[str, Variable]
    attributes: Mapping[Any, Any]

    def parameters(self) -> list[str]:
        """The keys of the grid that are in use, in its order."""
        return [name for name, one in self.variables.items()
                if one.is_coordinate and one.axes == ("cell",) and name != "cell"]

    def caveat(self) -> str:
        """Not empty if the result is unfinished, or only a shard."""
        shards = self.attributes["shard_count"]
        parts = [f"shard {self.attributes['shard_index']}/{shards} only"] if shards > 1 else []
        return ", ".join(parts if self.attributes["complete"] else [*parts, "unfinished"])

    def warnings(self) -> list[str]:
        return list(filter(None, [self.caveat(), self.attributes.get("rounding_warning")]))


def is_reported(path: str) -> bool:
    return path.rpartition("/")[0] in ("", "inputs", "kept", "nodes") or path == "sums/replicas"


def stored(path: str, long_name: str, axes: list[str], has_coordinates: bool,
           values: Array) -> Variable:
    """The parameters are the coordinates of all else in the root, and so have none of their own."""
    return Variable(tuple(axis.rpartition("/")[2] for axis in axes), values, long_name,
                    axes == [path] or not (has_coordinates or "/" in path))


def _nodes(by_path: dict[str, Variable]) -> dict[str, Variable]:
    """By cell, where the file has them by graph."""
    nodes = {path[len("nodes/"):]: one for path, one in by_path.items() if "nodes/" in path}
    graphs = nodes.pop("graph_index").values
    del nodes["graph"]
    if "label" in nodes and (nodes["label"].values == nodes["label"].values[0]).all():
        nodes["node"] = Variable(("node",), nodes["label"].values[0], "label of the node", True)
    return {name if one.is_coordinate else f"nodes_{name}":
            replace(one, axes=("cell", "node"), values=one.values[graphs])
            if one.axes[0] == "graph" else one for name, one in nodes.items()}


def _fewest_digits(mean: float) -> float:
    """Among the numbers that single precision may have turned into this."""
    candidates = (float(f"{mean:.{digits}g}") for digits in range(1, 18))
    return next(number for number in candidates if abs(number - mean) <= number * 2**-24)


def _as_typed(rate: Variable, has_table: Array, experiment: str) -> Variable:
    """A table is kept in single precision, so a mean of 0.01 is stored as 0.00999999978."""
    of_grid = set(map(float, re.findall(r"\d+(?:\.\d+)?(?:e[-+]\d+)?", experiment)))
    values = rate.values.copy()
    for mean in set(values[has_table].tolist()) - of_grid:
        values[has_table & (rate.values == mean)] = _fewest_digits(mean)
    return replace(rate, values=values)


def flattened(by_path: dict[str, Variable], attributes: Mapping[str, Any]) -> Contents:
    """The root and the groups in one, with names such as kept_f for kept/f."""
    variables = {path: one for path, one in by_path.items() if "/" not in path}
    if (has_table := by_path["own_rates"].values != 0).any():
        for rate in ("p", "q", "r"):
            variables[rate] = _as_typed(by_path[rate], has_table, attributes["experiment_resolved"])
    batches = np.count_nonzero(by_path["sums/replicas"].values, axis=1)
    baselines = by_path["baseline"].values
    freedom = np.where(baselines < 0, 0, np.minimum(batches, batches[baselines]) - 1).clip(min=0)
    variables["shift_degrees_of_freedom"] = Variable(("cell",), freedom,
                                                     "degrees of freedom of f_shift_sem")
    if by_path["kept/f"].values.size:
        variables.update(replica=by_path["kept/replica"], kept_f=by_path["kept/f"],
                         kept_R=by_path["kept/R"])
    if "nodes/node" in by_path:
        variables.update(_nodes(by_path))
    inputs = zip(by_path["inputs/path"].values, by_path["inputs/summary"].values)
    summaries = "".join(f"{path}: {summary}\n" for path, summary in inputs)
    return Contents(variables, dict(sorted({**attributes, "input_summaries": summaries}.items())))
