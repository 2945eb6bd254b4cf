"""The public face of the file readers, which are loaded on first use."""

import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral

from beadstring._base.attributes import Position
from beadstring._base.checks import check_flag
from beadstring._base.draft import Draft
from beadstring._core import integer
from beadstring._graph import Graph


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    multigraph: bool | None = None,
    directed: bool | None = None,
    weight: object = None,
    time: object = None,
    node_type: object = None,
    edge_type: object = None,
    attributes: Iterable[str] | Mapping[str, object] | None = None,
    skip_missing: bool = False,
) -> Graph:
    """Read a graph from a file, which may be compressed.

    Labels are text, unless all of them are plain integers. The arguments are
    needed only where the file is ambiguous, and the error then says which.

    Parameters
    ----------
    path : str or path
    format : str, optional
        By default the file's content and name decide. Tables: ``"csv"`` for any
        delimiter, or ``"comma"``, ``"semicolon"``, ``"tab"`` (``"tsv"``), ``"space"``,
        ``"pipe"``; ``"edgelist"`` and ``"matrix"`` also say what the rows are;
        ``"xlsx"``, ``"parquet"``, ``"jsonl"``.
        Others: ``"signs"`` (rows ``a -- b``), ``"sif"``, ``"adjlist"``, ``"metis"``,
        ``"dimacs"``, ``"graphml"``, ``"gexf"``, ``"gml"``, ``"pajek"``, ``"dot"``,
        ``"json"``, ``"graph6"``, ``"sparse6"``, ``"mtx"``, ``"tntp"``, and ``"zip"``
        for one of these in a zip. xlsx, parquet, dot and mtx need the extra ``formats``.
    columns : pair of str or int, optional
        The two columns of a table that hold the ends: names from its header,
        or positions from 0.
    header : bool, optional
        Whether an edge list has a row of column names.
    encoding : str, optional
        By default UTF-8, UTF-16 or UTF-32, and else Windows-1252 with a warning.
    multigraph : bool, optional
        ``True`` keeps a repeated pair as parallel edges, and ``False`` merges them.
        By default tables, signs, SIF, adjacency lists, METIS and DIMACS merge them.
    directed : bool, optional
        By default, what the file declares; tables and lists of neighbors are
        undirected. ``True`` reads each pair from its first end to its second, and
        gives a declared edge both arcs. ``False`` drops the directions.
    weight : str, int, True, sequence or callable, optional
        The name of the column or attribute that holds the weights, or the column's
        position from 0. ``True`` takes the column named for weight or else the numbers
        after the ends, a matrix's values, or the format's usual weights. A function is
        called with the two ends of each edge, and a dict of its columns or attributes.
    time : str, int, True or sequence, optional
        The column or attribute that holds the times, likewise. ``True`` takes the one
        that is named for time, or holds dates. Dates such as ``03/04/2024`` are read if
        their column settles the order of day and month.
    node_type, edge_type : str or sequence, optional
        As for `Graph`. A table has the types of nodes in two columns, such as
        ``source_type`` and ``target_type`` for the name ``"type"``. The column of
        ``edge_type`` can be given by its position too.
    attributes : list of str, or dict, optional
        The names of further columns or attributes, for rules to be about. A dict maps each
        name to anything that ``weight`` takes, such as the position of a column.
    skip_missing : bool
        Leave out the rows that lack an end, or a value that is asked for. One warning
        counts them. By default such a row is an error.

    Raises
    ------
    GraphFileError
        With the file, the line if there is one, and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("lines.csv").write_text("kV;From;To\\n380;Aachen;Liège\\n", "utf-8")
    >>> bs.read_graph("lines.csv").edges
    (('Aachen', 'Liège'),)
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise TypeError(f"path must be the path of a file, not {type(path).__name__}")
    check_flag("header", header)
    check_flag("multigraph", multigraph)
    from beadstring import _files

    pair = _files.checked_columns(columns, header)
    weight, time = _column("weight", weight), _column("time", time)
    edge_type = _column("edge_type", edge_type)
    if isinstance(attributes, Mapping):
        attributes = {
            key: _column(f"attributes[{key!r}]", given) for key, given in attributes.items()
        }
    draft = Draft(
        directed,
        weight,
        time,
        node_type,
        edge_type,
        attributes=attributes,
        skip_missing=skip_missing,
    )
    source = _files.Source(os.fsdecode(path), draft, format, pair, header, encoding, multigraph)
    return _files.read(source)


def _column(name: str, value: object) -> object:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Position(integer(f"{name}, as the position of a column,", value, 0))
    return value
