"""Scores the main tree of a map of the neck phantom: neck_score.py RESULTS PHANTOM.

For each carotid and vertebral artery, from the ascending aorta to its end in the skull:

  NAME_followed   share of its centreline beyond the aorta that the main tree follows
  NAME_route      the same for the path through the tree, within this artery, to its end.
                  Loops count only above the skull base.
  NAME_length     that path's length over the true one

And for the whole:

  root_in_ascending_aorta   1 or 0
  arteries_followed         share of all arteries' centrelines that the main tree follows
  vein_mm                   length of the main tree in veins
  stray_mm                  its length outside the arteries, veins included
  bone_points               points in bone that it passes within 3 mm of, or covers with its radius
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from neck_vessels import STEP_MM, distances_along

SLACK_MM, BONE_REACH_MM = 0.5, 3.0


def samples(position: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points along edges, and the length that each stands for."""
    starts, steps = position[edges[:, 0]], position[edges[:, 1]] - position[edges[:, 0]]
    lengths = np.linalg.norm(steps, axis=1)
    counts = (lengths / STEP_MM).astype(int) + 1
    edge: np.ndarray = np.repeat(np.arange(len(edges)), counts)
    share = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge] + 0.5) / counts[edge]
    return starts[edge] + share[:, None] * steps[edge], (lengths / counts)[edge]


def followed(line: np.ndarray, points: np.ndarray) -> float:
    return float(np.mean(cKDTree(points).query(line[:, :3])[0] <= line[:, 3] + SLACK_MM))


def inside(points: np.ndarray, lines: list[np.ndarray], margin: float) -> np.ndarray:
    """Whether each point is in a lumen, or within a margin of one."""
    found: np.ndarray = np.zeros(len(points), bool)
    for line in lines:
        gap, index = cKDTree(line[:, :3]).query(points, distance_upper_bound=line[:, 3].max() + margin)
        found |= gap <= line[np.minimum(index, len(line) - 1), 3] + margin
    return found


def score_route(line: np.ndarray, aorta: np.ndarray, position: np.ndarray, edges: np.ndarray) -> dict[str, float]:
    """`edges` are those of the main tree, with the loops that count."""
    # The way round by the other side may be shorter, so only edges in this artery count.
    in_artery = inside(position, [line], 1.5)
    edges = edges[in_artery[edges].all(axis=1)]
    nodes = np.unique(edges)
    start, end = nodes[cKDTree(position[nodes]).query(line[[0, -1], :3])[1]]
    lengths = np.linalg.norm(position[edges[:, 0]] - position[edges[:, 1]], axis=1) + 1e-9
    graph = coo_matrix((lengths, tuple(edges.T)), shape=(len(position),) * 2).tocsr()
    walked, before = dijkstra(graph, directed=False, indices=start, return_predecessors=True)
    path = [end]
    while before[path[-1]] >= 0:
        path.append(before[path[-1]])
    asked = line[~inside(line[:, :3], [aorta], 3)]
    return {
        "followed": followed(asked, samples(position, edges)[0]),
        "route": followed(asked, samples(position, np.column_stack([path, [*path[1:], start]]))[0]),
        "length": walked[end] / distances_along(line)[-1],
    }


def score(results: Path, phantom: Path) -> dict[str, float]:
    tree, truth = json.loads((results / "tree.json").read_text()), json.loads((phantom / "truth.json").read_text())
    arteries, veins, routes = (
        {name: np.array(line) for name, line in truth[group].items()} for group in ("arteries", "veins", "routes")
    )
    nodes: list[dict[str, Any]] = tree["nodes"]
    position, radius = (np.array([node[field] for node in nodes]) for field in ("position", "radius"))
    main: np.ndarray = np.zeros(len(nodes), bool)
    for index, node in enumerate(nodes):
        main[index] = index == 0 or (node["parent"] is not None and main[node["parent"]])
    edges = [(nodes[index]["parent"] or 0, index) for index in np.flatnonzero(main)]
    loops = [loop["nodes"] for loop in tree["loops"]]
    loops = [ends for ends in loops if main[ends].all() and (position[ends, 2] > truth["skull_base_z"]).all()]

    figures: dict[str, float] = {}
    aorta = arteries["aorta"]
    for name, line in routes.items():
        route = score_route(line, aorta, position, np.array(edges + loops))
        figures |= {f"{name}_{figure}": value for figure, value in route.items()}
    points, lengths = samples(position, np.array(edges))
    stray = ~inside(points, list(arteries.values()), 1.5)
    ascending = aorta[: np.argmax(aorta[:, 2] > truth["ascending_aorta_top_z"])]
    reach = np.maximum(radius[main], BONE_REACH_MM)
    figures |= {
        "root_in_ascending_aorta": float(inside(position[:1], [ascending], 0)[0]),
        "arteries_followed": followed(np.concatenate(list(arteries.values())), points),
        "vein_mm": lengths[stray & inside(points, list(veins.values()), 0)].sum(),
        "stray_mm": lengths[stray].sum(),
        "bone_points": sum((np.linalg.norm(position[main] - at, axis=1) <= reach).any() for at in truth["bone"]),
    }
    return {name: round(float(value), 3) for name, value in figures.items()}


if __name__ == "__main__":
    print(json.dumps(score(Path(sys.argv[1]), Path(sys.argv[2])), indent=1))
