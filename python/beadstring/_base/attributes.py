"""What is asked of a source beyond plain weights: times, types, attributes and data of edges."""

import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from beadstring._base.checks import is_a, is_collection, is_missing
from beadstring._base.errors import TO_SKIP, nearest
from beadstring._base.series import as_list
from beadstring._base.times import Blame, Times
from beadstring._base.values import Values

# What `True` looks for, in this order.
TIME_NAMES = ("time", "timestamp", "datetime", "date", "ts", "t", "start")
TYPE_NAMES = ("type", "kind", "relation", "interaction", "label")


class EdgeFault(ValueError):
    """Something is wrong with one edge, which a file has on some line."""

    line: int | None = None


class UnknownName(ValueError):
    """An attribute is asked for that no edge has."""


class Position(str):
    """The position of a column from 0, in a place that takes a name.

    The command cannot tell the two apart, so for it the digits `may_be_name` too.
    """

    may_be_name = False

    def among(self, names: Sequence[str] | None) -> int:
        return names.index(self) if self.may_be_name and names and self in names else int(self)


def kept_name(name: str, usual: str) -> str:
    """What a graph knows its weights, times or types by, if they were asked for by this name."""
    return usual if isinstance(name, Position) else name


class Types(NamedTuple):
    """One value for each distinct `str`, and the number of each item's as little-endian words."""

    values: tuple[Any, ...] = ()
    codes: bytes = b""

    def of_items(self) -> tuple[Any, ...]:
        codes = array("I", self.codes)
        if sys.byteorder == "big":
            codes.byteswap()
        return tuple(map(self.values.__getitem__, codes))


class Attribute:
    """The argument `time`, `edge_type` or `node_type`, and the values that are found for it."""

    __slots__ = ("argument", "asked", "usual", "values")

    def __init__(self, argument: str, value: Any, usual: tuple[str, ...]) -> None:
        self.argument, self.usual = argument, usual
        # A name, or True for the usual ones; or `None` if the values are given, or not wanted.
        self.asked: str | bool | None = None
        self.values: Any = None
        if isinstance(value, str) or value is True:
            self.asked, self.values = value, {} if argument == "node_type" else []
            if not value:
                raise ValueError(f"{argument} must not be an empty name")
        elif value is not None:
            self.values = _given(argument, value)

    @property
    def name(self) -> str:
        return self.asked if isinstance(self.asked, str) else self.usual[0]

    def of(self, data: Any) -> Any:
        """Its value, if any, in the data of a node or an edge: a dict, an object or the value."""
        names = self.usual if self.asked is True else (self.name,)
        if isinstance(data, Mapping):
            for name in names:
                if name in data:
                    return data[name]
            folded = {key.casefold(): key for key in data if isinstance(key, str)}
            return next((data[folded[n]] for n in map(str.casefold, names) if n in folded), None)
        if self.name == self.usual[0]:
            # A `datetime` has a method of the name `time`.
            value = getattr(data, self.name, data)
            return data if callable(value) else value
        return getattr(data, self.name, None)


class NamedValues(Attribute):
    """One item of the argument `attributes`."""

    __slots__ = ("function", "key", "narrowness", "others")

    def __init__(self, key: object, source: Any) -> None:
        if not isinstance(key, str):
            raise TypeError(
                f"attributes must have names, not {key!r:.80}; pass a list of names, or a dict "
                "from each name to its column, values or function"
            )
        argument = f"attributes[{key!r}]"
        if not key or source is None:
            raise ValueError(f"{argument} must have a name, and a column, values or a function")
        is_function = callable(source) and not is_collection(source)
        usual = source if isinstance(source, str) else "weight" if source is True else key
        super().__init__(argument, None if is_function else source, (usual,))
        # What the graph will know them by.
        self.key = str(key)
        self.function: Callable[[Any, Any, Any], Any] | None = source if is_function else None
        # The rounding of the column that its values were taken from, if they have lost their type.
        self.narrowness = 0.0
        # What the first edge that lacks it has in its place.
        self.others: list[object] = []

    def of(self, data: Any) -> Any:
        value = super().of(data)
        if value is None and not self.others and isinstance(data, Mapping):
            self.others = list(data)
        return value

    def check_known(self, edge_count: int) -> None:
        """A name that no edge has is a mistake in the name, and no missing value."""
        values = self.values
        if self.asked and edge_count and type(values) is list and all(v is None for v in values):
            hint = nearest(self.name, self.others)
            has = f"the first has {self.others!r:.200}" if self.others else _PASS_VALUES
            raise UnknownName(f"no edge has {self.name!r}; {has}{hint}")


_PASS_VALUES = "pass a value for each edge in a dict, as attributes={name: values}"


def named_values(attributes: Any) -> list[NamedValues]:
    """Checks the argument `attributes`."""
    if attributes is None:
        return []
    if isinstance(attributes, Mapping):
        return [NamedValues(*item) for item in attributes.items()]
    if not is_collection(attributes):
        example = [attributes] if isinstance(attributes, str) else ["amount"]
        raise TypeError(
            f"attributes must be a list of names such as {example}, or a dict, not {attributes!r}"
        )
    names = sorted(attributes, key=str) if isinstance(attributes, Set) else attributes
    return list(
        {named.key: named for named in (NamedValues(name, name) for name in names)}.values()
    )


def _given(argument: str, value: Any) -> Any:
    if argument == "node_type":
        if is_a(value, "networkx.classes.reportviews", "NodeDataView"):
            return dict(value)
        if isinstance(value, Mapping):
            return value
    is_scalar = getattr(value, "shape", None) == ()
    if not is_collection(value) or isinstance(value, Mapping | Set) or is_scalar:
        each = "each node, or a dict" if argument == "node_type" else "each edge"
        raise TypeError(f"{argument} must be a name, or a value for {each}, not {value!r:.80}")
    return value if hasattr(value, "__array__") and hasattr(value, "__len__") else list(value)


class Attributes:
    __slots__ = ("data", "edge_type", "lines", "named", "node_type", "time", "weigh")

    def __init__(
        self,
        time: object = None,
        node_type: object = None,
        edge_type: object = None,
        weigh: Callable[[Any, Any, Any], Any] | None = None,
        attributes: object = None,
    ) -> None:
        self.time = Attribute("time", time, TIME_NAMES)
        self.node_type = Attribute("node_type", node_type, TYPE_NAMES)
        self.edge_type = Attribute("edge_type", edge_type, TYPE_NAMES)
        self.named = named_values(attributes)
        # A function for weights, and the data of each edge for any function.
        self.weigh = weigh
        self.data: list[Any] = []
        # The line of each edge, if a file tells it.
        self.lines = array("q")

    @property
    def wants_edges(self) -> bool:
        """Whether each edge is to be noted."""
        return bool(self.time.asked or self.edge_type.asked or self.weigh) or any(
            named.asked or named.function for named in self.named
        )

    @property
    def has_functions(self) -> bool:
        return bool(self.weigh) or any(named.function for named in self.named)

    def of_each_edge(self) -> list[Attribute]:
        """In the order in which a row of plain values has them."""
        return [self.time, self.edge_type, *self.named]

    def note(self, data: Any, line: int | None = None) -> None:
        """Takes what is asked for from the data of the next edge."""
        for attribute in self.of_each_edge():
            if attribute.asked:
                attribute.values.append(attribute.of(data))
        if self.has_functions:
            self.data.append(data)
        if line is not None:
            self.lines.append(line)

    def note_edges(self, data: Iterable[Any]) -> None:
        for item in data if self.wants_edges else ():
            self.note(item)

    def note_nodes(self, nodes: Iterable[tuple[Any, Any]]) -> None:
        """Each is a label as the draft has it, and its data."""
        attribute = self.node_type
        if attribute.asked:
            attribute.values.update((label, attribute.of(data)) for label, data in nodes)

    def of_edges(self, attribute: Attribute, count: int) -> Any:
        """The values, which must be one for each edge."""
        if isinstance(attribute.values, Times | Values) or len(attribute.values) == count:
            return attribute.values
        if attribute.asked:
            remedy = f"pass a value for each edge as {attribute.argument}="
            raise ValueError(f"these edges have no {attribute.name!r}; {remedy}")
        raise ValueError(
            f"{attribute.argument} has {len(attribute.values)} values for {count} edges"
        )

    def node_types(self, keys: Iterable[Any], labels: Sequence[Any], may_skip: bool) -> Types:
        """`keys` are the labels as the draft has them."""
        node_type, values = self.node_type, self.node_type.values
        if is_a(values, "pandas", "Series") and (
            len(values) != len(labels) or any(label in values.index for label in labels)
        ):
            values = values.to_dict()
        if isinstance(values, Mapping):
            values = [*map(_getter(values), keys if node_type.asked else labels)]
        if len(values) != len(labels):
            raise ValueError(f"node_type has {len(values)} values for {len(labels)} nodes")

        def blame(i: int, cause: str) -> Exception:
            return ValueError(f"the node {labels[i]!r} {cause}")

        return pack_types(
            values, node_type.name, blame, TO_SKIP if node_type.asked and may_skip else ""
        )


def _getter(mapping: Mapping[Any, Any]) -> Callable[[Any], Any]:
    """Unlike `get`, this heeds the default of a `defaultdict`."""

    def get(key: Any) -> Any:
        try:
            return mapping[key]
        except KeyError:
            return None

    return get


def pack_types(values: Any, name: str, blame: Blame, remedy: str = TO_SKIP) -> Types:
    values = as_list(values)
    texts = list(map(str, values))
    firsts = dict(zip(reversed(texts), reversed(values), strict=True))
    if any(map(is_missing, firsts.values())) or (firsts.keys() & {"None", "nan", "<NA>"}):
        for i in (i for i, value in enumerate(values) if is_missing(value)):
            raise blame(i, f"has no {name!r}{remedy}")
    number = {text: i for i, text in enumerate(dict.fromkeys(texts))}
    codes = array("I", map(number.__getitem__, texts))
    if sys.byteorder == "big":
        codes.byteswap()
    return Types(tuple(map(firsts.__getitem__, number)), codes.tobytes())
