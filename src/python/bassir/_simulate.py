"""Runs an experiment in this process, or writes it for the program."""

from __future__ import annotations

import os
import sys
import warnings
from numbers import Integral
from pathlib import Path
from typing import Any, Iterable

import numpy as np
import xarray

from . import _core
from ._contents import Contents, flattened, stored
from ._dataset import Origin, as_dataset
from ._experiment import NAME, Experiment
from ._watch import watched


def checked(network: Any, keys: dict[str, Any], folder: Path | None,
            threads: int | None = None) -> tuple[Experiment, _core.Call, list[str]]:
    """With its warnings. With a folder it is not to run here, so its memory is not checked."""
    if threads is not None and not (isinstance(threads, Integral) and abs(threads) < 2**31):
        raise ValueError(f"threads: expected a whole number, not {threads!r}")
    call = _core.Call()

    def check() -> Experiment:
        experiment = Experiment(network, keys, call)
        try:
            call.read(NAME, experiment.text, experiment.graphs, experiment.tables,
                      os.fsencode(folder or ""))
            if folder is None:
                call.prepare(threads)
        except _core.InputError as error:
            raise ValueError(experiment.in_users_terms(str(error)).removeprefix("--")) from None
        return experiment

    experiment = watched(check, stop=call.stop)
    return experiment, call, list(map(experiment.in_users_terms,
                                      experiment.doubts() + call.warnings()))


def warn_of(texts: Iterable[str]) -> None:
    """From a function that the user called."""
    for text in texts:
        warnings.warn(text, stacklevel=3)


def contents_in(store: _core.Store) -> Contents:
    by_path = {}
    for path, long_name, axes, has_coordinates, held in store.take_datasets():
        values = (np.array(held, object) if isinstance(held, list)
                  else np.frombuffer(held, held.dtype))
        by_path[path] = stored(path, long_name, list(axes), has_coordinates,
                               values.reshape(tuple(axes.values())))
    return flattened(by_path, store.attributes)


def simulate(network: Any = None, *, threads: int | None = None, progress: bool = True,
             **keys: Any) -> xarray.Dataset:
    """Simulates every combination of the values given, with the bits of `bassir run`.

    Parameters
    ----------
    network
        A word such as "ring", or a dictionary such as {"type": "scale-free", "m": 2}. Or a graph:
        of networkx or igraph, a SciPy sparse matrix, an array or a DataFrame of edges, or the path
        of a file. Or a list of these. {"graph": graph, "name": "town"} gives a graph the options
        of a file, such as `rates` for single nodes.
    p, q, r, r_nl
        The rates of advertising, word of mouth, recovery and nonlinear recovery. The first two
        are required. These and the keys down to `adopters` may be lists, which are swept.
    M
        The number of nodes of a generated network.
    eta, distribution, coupling
        The strength and the law of the heterogeneity, and how it ties a node's q to its p.
    initial, seeding
        How many nodes are contagious at first, as a count or a fraction; and whether they are
        chosen at "random", by "degree", or as the "best" for the most adopters by the `deadline`.
    influence
        "fraction" for the rate q i / k, which is the default, or "count" for q i.
    campaign
        "none", or factors on p and q by the time from which they hold, as in {"name": "launch",
        "p_factor": {0: 5, 10: 1}}. The other option is "q_factor".
    spell
        The law of how long an adopter is contagious, with mean 1 / r: "exponential", "fixed",
        {"type": "gamma", "shape": 3} or {"type": "lognormal", "sigma": 0.5}.
    population
        "equal", or segments with factors on their rates, as in {"name": "two-step", "segments":
        [{"name": "innovators", "share": 0.1, "p_factor": 10}, {"name": "others"}]}. Its
        "placement" is "random", "degree", "blocks" or "table".
    adopters
        In place of `initial` and `seeding`: nodes, as in {"name": "leaders", "nodes": [0, 33]}.
    deadline
        By default the last time. `seeds_label` and `seeds_guarantee` tell what "best" has found.
    replicas
        The runs of each cell. It is required.
    time, node_times
        When to record the means, as a list or as {"end": 200, "points": 201}; and when to record
        each node's chance of having adopted.
    baseline
        Values of the keys above, as in {"campaign": "none"}. `f_shift` and `t_half_shift` are each
        cell's paired difference from the cell that has them.
    causes, size_times
        Whether to count the adoptions that advertising caused; and when to record the whole
        distribution of the number of adopters.
    seed, sampling, precision, keep, heterogeneity, resample, grid
        As in an experiment file. The seed is 1 unless you give another.
    weighted, directed
        For the graphs and paths: whether their weights count, and whether their edges are arcs.
    threads
        By default, all the cores that this process may use. The result does not depend on it.
    progress
        Whether long work shows its progress on standard error.

    Returns
    -------
    xarray.Dataset
        With the names of a result file, such as `f_mean` and `f_sem` by `cell` and `sample`. The
        parameters and `t` are coordinates. `attrs["experiment"]` is the experiment as YAML.

    Raises
    ------
    ValueError
        For bad input, or an experiment that does not fit in memory, before any work.
    """
    experiment, call, doubts = checked(network, keys, None, threads)
    warn_of(doubts)
    stream = sys.stderr if progress else None
    can_redraw = stream is not None and (stream.isatty() or "ipykernel" in sys.modules)

    def show_progress() -> None:
        if text := call.take_progress():
            print(text, end="", file=stream, flush=True)

    store = watched(lambda: call.run(stream is not None, can_redraw), show_progress, call.stop)
    warn_of(call.late_warnings)
    return as_dataset(contents_in(store), Origin("", experiment.graphs, experiment.tables))


def write_experiment(path: str | os.PathLike[str], network: Any = None, **keys: Any) -> None:
    """Writes the experiment that `simulate` would run, as a file for `bassir run`.

    It takes the same keys, and checks them but runs nothing. Each graph in memory goes into a file
    beside `path`, under the name that the experiment of `simulate` has for it too. The paths of
    other files are relative to the folder of `path`.
    """
    path = Path(path)
    experiment, _, doubts = checked(network, keys, path.parent)
    warn_of(doubts)
    path.parent.mkdir(parents=True, exist_ok=True)
    texts = {name: graph.text() for name, graph in experiment.graphs.items()}
    for name, content in {**texts, **experiment.tables}.items():
        path.with_name(name).write_bytes(content)
    path.write_text(experiment.text, encoding="utf-8")
