from ._contents import Array

__version__: str
top_keys: list[str]
grid_keys: list[str]
cause_names: list[str]


class InputError(ValueError):
    ...


class Numbers(bytearray):  # as far as NumPy can tell
    dtype: str


class Store:
    attributes: dict[str, int | float | str]

    def take_datasets(self) -> list[tuple[str, str, dict[str, int], bool, Numbers | list[str]]]:
        """Each with its path, its long name, its axes, and whether it has coordinates."""


def empty_result() -> Store:
    ...


class HeldGraph:
    checksum: str

    def text(self) -> bytes:
        ...


class Recorded:
    def __init__(self, experiment: str, seed: int, stream: int, checksums: dict[str, str],
                 path: bytes, inputs: bytes | None, /) -> None:
        ...


class Replay:
    t_adopted: list[float]
    t_recovered: list[float]
    cause: bytes
    source: list[int]
    labels: list[str]
    x: list[float]
    y: list[float]


class Call:
    late_warnings: list[str]
    partly_mirrored: set[str]

    def hold(self, labels: list[str], ends: Array, weights: list[float | None], directed: bool,
             /) -> HeldGraph:
        ...

    def read(self, name: str, text: str, graphs: dict[str, HeldGraph], tables: dict[str, bytes],
             folder: bytes, /) -> None:
        ...

    def prepare(self, threads: int | None, /) -> None:
        ...

    def run(self, shows_progress: bool, on_terminal: bool, /) -> Store:
        ...

    def replay(self, recorded: Recorded, columns: dict[str, list[float] | list[str]],
               best: list[int], replica: int, graphs: dict[str, HeldGraph],
               tables: dict[str, bytes], /) -> Replay:
        ...

    def warnings(self) -> list[str]:
        ...

    def sizes(self) -> set[int]:
        ...

    def cells(self) -> int:
        ...

    def label(self) -> str:
        """That of the first cell's network."""

    def replicas(self) -> int:
        ...

    def take_progress(self) -> str:
        ...

    def stop(self) -> None:
        ...


class ExactModel:
    def __init__(self, name: str, call: Call, /) -> None:
        ...

    def f(self, p: float, q: float, r: float, times: list[float], /) -> list[float]:
        ...


class TheoryOptions:
    def __init__(self, p: float, q: float, r: float, r_nl: float, eta: float, distribution: str,
                 rates: list[str], coupling: str, initial: str, end: float | None, points: int,
                 time: list[float], campaign: str, population: str, /) -> None:
        ...


def theory_columns(options: TheoryOptions, /) -> list[tuple[str, float | list[float]]]:
    ...


def void_keys(columns: dict[str, list[float] | list[str]], /) -> dict[str, list[int]]:
    ...


def rounding_warning(columns: dict[str, list[float] | list[str]], times: Array,
                     node_times: list[float], stream: int, /) -> str:
    ...


class NamedColumns:
    ends: tuple[int, int] | None
    weight: int | None
    node: int | None

    def __init__(self, header: list[str], /) -> None:
        ...


def node_identity(text: str, /) -> str:
    ...
