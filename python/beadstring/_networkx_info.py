"""What networkx reads about its backends as it is imported. This must not import networkx."""

from typing import Any


def describe() -> dict[str, Any]:
    note = {"additional_docs": "The results come in another order."}
    return {
        "backend_name": "beadstring",
        "project": "beadstring",
        "package": "beadstring",
        "short_summary": "Fast listing of the simple cycles and paths of a graph.",
        "functions": dict.fromkeys(
            (
                "simple_cycles",
                "all_simple_paths",
                "all_simple_edge_paths",
                "shortest_simple_paths",
                "chordless_cycles",
                "minimum_cycle_basis",
            ),
            note,
        ),
    }
