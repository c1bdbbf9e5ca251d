"""One replica of a result, node by node."""

from __future__ import annotations

import os
import warnings
from numbers import Integral

import numpy as np
import pandas
import xarray

from . import _core
from ._contents import Contents, InputError
from ._dataset import Origin, contents_of, origin_of
from ._figures.look import Replica
from ._watch import watched

MAX_REPLICAS = 4 * 10**9


def _require_counted(contents: Contents, position: int, replica: object) -> None:
    if not isinstance(replica, Integral) or isinstance(replica, bool):
        raise InputError(f"replica: expected a whole number, not {replica!r}")
    count = int(contents.variables["replicas"].values[position])
    caveat = contents.caveat()
    if count == 0 or not 0 <= int(replica) < (MAX_REPLICAS if caveat else count):
        raise InputError(f"replica: {replica} is not among the {count} replicas of the cell, "
                         "which count from 0")
    if caveat:
        warnings.warn(f"the result is {caveat}, and may not have counted replica {replica}; "
                      "`bassir replay` can tell", stacklevel=4)


def _run(contents: Contents, position: int, replica: int, origin: Origin,
         inputs: str | os.PathLike[str] | None) -> _core.Replay:
    _require_counted(contents, position, replica)
    attributes = contents.attributes
    checksums = (line.partition("  ") for line in attributes["input_checksums"].splitlines())
    recorded = _core.Recorded(
        attributes["experiment_resolved"], int(attributes["seed"]),
        int(attributes["stream_version"]), {path: checksum for checksum, _, path in checksums},
        os.fsencode(origin.path), None if inputs is None else os.fsencode(inputs))
    columns = {name: values[position:position + 1] for name, values in contents.by_cell().items()}
    seeds = contents.variables.get("seeds_node")
    best = [] if seeds is None else [int(node) for node in seeds.values[position] if node >= 0]
    if columns.get("seeding") == ["best"] and len(best) != columns["initial"][0]:
        raise InputError("expected all of the cell's best initial adopters in `seeds_node`")
    call = _core.Call()
    try:
        return watched(lambda: call.replay(recorded, columns, best, int(replica), origin.graphs,
                                           origin.tables), stop=call.stop)
    except _core.InputError as error:
        raise InputError(str(error)) from None


def for_figure(contents: Contents, replica: int, origin: Origin,
               inputs: str | os.PathLike[str] | None, position: int) -> Replica:
    told = _run(contents, position, replica, origin, inputs)
    return Replica(replica, np.array(told.t_adopted), np.array(told.source), np.array(told.x),
                   np.array(told.y))


def replay(data: xarray.Dataset, cell: int, replica: int, *,
           inputs: str | os.PathLike[str] | None = None) -> pandas.DataFrame:
    """Simulates one replica of a result again, and tells who won whom over.

    Parameters
    ----------
    data
        From `simulate` or `open`.
    cell, replica
        The cell, as its coordinate `cell` has it, and the replica. Both count from 0.
    inputs
        The folder of the network files. By default they are sought beside the result's file and
        in the working folder. A dataset from `simulate` keeps its own graphs.

    Returns
    -------
    pandas.DataFrame
        A row for each node: `node`, `t_adopted`, `t_recovered`, `cause` and `source`. The cause is
        "initial", "advertising" or "word-of-mouth", and the source is the neighbour whose word won
        the node over. What has not happened by the last time is missing.

    Raises
    ------
    ValueError
        On the complete network, whose engines know only counts; if an input file is missing or has
        changed; or if the result lacks that cell or replica.
    """
    if not isinstance(data, xarray.Dataset):
        raise ValueError(f"expected a dataset from simulate or open, not a {type(data).__name__}")
    origin = origin_of(data)
    numbers = data["cell"].values.tolist() if data.sizes.get("cell") else []
    if numbers and (not isinstance(cell, Integral) or cell not in numbers):
        raise ValueError(f"cell: expected one of the dataset's, from {min(numbers)} to "
                         f"{max(numbers)}; not {cell!r}")
    contents = contents_of(data.isel(cell=[numbers.index(cell)]) if numbers else data)
    told = _run(contents, 0, replica, origin, inputs)
    source, labels = np.array(told.source), told.labels
    nodes = pandas.Series(labels or np.arange(len(source)))
    causes = np.array([name or None for name in _core.cause_names], object)
    return pandas.DataFrame({
        "node": nodes, "t_adopted": told.t_adopted, "t_recovered": told.t_recovered,
        "cause": causes[np.frombuffer(told.cause, np.uint8)],
        "source": (nodes if labels else nodes.astype("Int64")).reindex(source).array})
