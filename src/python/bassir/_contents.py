"""What a result reports, as plain arrays. docs/reference/result-file.md describes each."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from ._batches import packed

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

    def by_cell(self) -> dict[str, list[Any]]:
        """The numbers and texts that have no other axis."""
        return {name: one.values.tolist() for name, one in self.variables.items()
                if one.axes == ("cell",) and not name.startswith("batch_")}

    def warnings(self) -> list[str]:
        return list(filter(None, [self.caveat(), self.attributes.get("rounding_warning")]))


def is_reported(path: str, with_batches: bool) -> bool:
    own_use = ("runs/", "done/", "owned/", "baselines/", "roster/", "sums/", "text/")
    return (not path.startswith(own_use) or path == "sums/replicas"
            or with_batches and path == "sums/adopted")


def stored(path: str, long_name: str, axes: list[str], has_coordinates: bool,
           values: Array) -> Variable:
    """The parameters are the coordinates of all else in the root, and so have none of their own."""
    return Variable(tuple(axis.rpartition("/")[2] for axis in axes), values, long_name,
                    axes == [path] or not (has_coordinates or "/" in path))


def _group(group: str, by_path: dict[str, Variable]) -> dict[str, Variable]:
    """An observer's datasets, unless they are empty. By cell, where the file has them by graph."""
    own = {path.partition("/")[2]: one for path, one in by_path.items()
           if path.rpartition("/")[0] == group}
    if not all(one.values.size for one in own.values()):
        return {}
    graphs = own.pop("graph_index", None)
    own.pop("graph", None)
    if graphs and "label" in own and (own["label"].values == own["label"].values[0]).all():
        own["node"] = Variable(("node",), own["label"].values[0], "label of the node", True)
    return {name if one.is_coordinate else f"{group}_{name}":
            replace(one, axes=("cell", "node"), values=one.values[graphs.values])
            if graphs and one.axes[0] == "graph" else one for name, one in own.items()}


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
                                                     "degrees of freedom of the shifts")
    variables["sales_degrees_of_freedom"] = Variable(("cell",), (batches - 1).clip(min=0),
                                                     "degrees of freedom of sales and their peak")
    for name in ("replicas", "adopted") if "sums/adopted" in by_path else ():
        sums = by_path[f"sums/{name}"]
        variables[f"batch_{name}"] = Variable(sums.axes[:-1], packed(sums.values),
                                              f"sums/{name}, packed for bassir.estimate")
    for group in dict.fromkeys(path.partition("/")[0] for path in by_path if "/" in path):
        if group not in ("inputs", "sums"):
            variables.update(_group(group, by_path))
    inputs = zip(by_path["inputs/path"].values, by_path["inputs/summary"].values)
    summaries = "".join(f"{path}: {summary}\n" for path, summary in inputs)
    return Contents(variables, dict(sorted({**attributes, "input_summaries": summaries}.items())))
