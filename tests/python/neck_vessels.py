"""The arteries and veins of the neck phantom, as centrelines with radii.

A point is (x, y, z, radius) in LPS millimetres, with z = 0 near the top of the aortic arch. Paired vessels are given
for the left side and mirrored. The courses are made up, after textbook anatomy.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

Points = Sequence[Sequence[float]]
Vessels = dict[str, np.ndarray]

SIDES = {"L": 1, "R": -1}
STEP_MM = 0.5
SKULL_BASE_Z = 184.0
CRANIUM_CENTRE, CRANIUM_AXES = (0.0, 5.0, 238.0), (68.0, 88.0, 75.0)

# fmt: off
AORTA = [(-10, -44, -75, 16.5), (-12, -44, -45, 16), (-7, -38, -20, 15), (6, -22, -6, 14), (19, -2, -4, 13),
         (27, 22, -16, 12.5), (27, 37, -42, 12), (26, 42, -75, 12)]
TRUNK = [(-5, -35, -16, 7), (-8, -33, 3, 6.5), (-15, -28, 18, 6.2), (-22, -22, 30, 6)]
SUBCLAVIAN_ORIGINS = {"L": [(19, -2, -4, 5.5), (22, -1, 16, 5), (27, -6, 35, 4.8), (35, -10, 44, 4.6)],
                      "R": [(22, -22, 30, 5), (32, -13, 42, 4.7)]}
SUBCLAVIAN = [(49, -10, 48, 4.4), (70, -10, 42, 4), (115, -5, 23, 3.7)]
CAROTID_ORIGINS = {"L": [(6, -22, -6, 4.4), (11, -22, 14, 4), (18, -21, 38, 3.7)],
                   "R": [(22, -22, 30, 4.2), (22, -22, 48, 3.7)]}
COMMON_CAROTID = [(24, -17, 75, 3.6), (25, -15, 100, 3.6), (26, -14, 116, 4.2)]
VERTEBRAL = [(30, -10, 40, 2.1), (25, -4, 55, 1.9), (18, -2, 68, 1.8), (14.5, 0, 79, 1.8), (14.5, 0, 96, 1.8),
             (14.5, 0, 113, 1.8), (14.5, 0, 130, 1.8), (15, 1, 142, 1.8), (22, 2, 150, 1.8), (27, 3, 158, 1.8),
             (27, 4, 168, 1.8), (24, 13, 174, 1.8), (15, 18, 174, 1.7), (10, 13, 179, 1.6), (8, 6, 187, 1.5),
             (4, -2, 195, 1.5), (0, -7, 200, 1.5)]
BASILAR = [(0, -7, 200, 1.8), (1, -12, 209, 1.7), (0, -16, 218, 1.6), (0, -17, 225, 1.6)]
# Each paired artery with the one that it leaves. Parents come first.
BRANCHES: dict[str, tuple[str, Points]] = {
    "ICA": ("CCA", [(26, -14, 116, 4), (28, -10, 126, 3.9), (28, -8, 140, 2.7), (26, -9, 160, 2.5), (29, -8, 178, 2.5),
                    (29, -8, 189, 2.4), (26, -12, 195.5, 2.4), (19, -19, 197, 2.4), (14, -22, 201, 2.3),
                    (13, -22, 210, 2.3), (13, -27, 214, 2.3), (13, -35, 214, 2.2), (13, -38, 219, 2.2),
                    (13, -33, 223, 2), (14, -28, 225, 1.9), (16, -27, 232, 1.8)]),
    "ECA": ("CCA", [(26, -14, 116, 2.8), (25, -21, 128, 2.3), (32, -21, 146, 2), (42, -15, 165, 1.8),
                    (56, -13, 182, 1.3), (71, -14, 205, 1), (77, -14, 235, 0.8)]),
    "facial": ("ECA", [(27, -22, 134, 1.3), (31, -33, 132, 1.2), (38, -49, 121, 1.2), (45, -57, 133, 1.1),
                       (36, -74, 162, 0.8)]),
    "maxillary": ("ECA", [(46, -14, 171, 1.3), (38, -29, 176, 1.2), (26, -44, 184, 0.9)]),
    "M1": ("ICA", [(16, -27, 232, 1.5), (26, -29, 232, 1.4), (37, -28, 233, 1.3)]),
    "M2_superior": ("M1", [(37, -28, 233, 1.1), (42, -29, 243, 1), (41, -21, 256, 0.9), (52, -17, 260, 0.8),
                           (54, -10, 274, 0.6)]),
    "M2_inferior": ("M1", [(37, -28, 233, 1.2), (44, -19, 235, 1.1), (44, -3, 243, 1), (53, 10, 249, 0.8),
                           (56, 32, 256, 0.6)]),
    "M3_frontal": ("M2_superior", [(42, -29, 243, 0.8), (44, -40, 250, 0.7), (42, -50, 262, 0.6)]),
    "M3_temporal": ("M2_inferior", [(44, -12, 239, 0.8), (55, -8, 235, 0.7), (60, 6, 228, 0.6)]),
    "ACA": ("ICA", [(16, -27, 232, 1.2), (8, -32, 232, 1.1), (2.4, -37, 235, 1.1), (2, -44, 244, 1.1),
                    (2.2, -50, 258, 1), (1.5, -40, 272, 0.9), (2, -15, 279, 0.8), (2.5, 15, 277, 0.6)]),
    "callosomarginal": ("ACA", [(2.2, -50, 258, 0.8), (5, -56, 271, 0.7), (5, -42, 288, 0.7), (6, -18, 297, 0.6)]),
    "PCA": ("BA", [(0, -17, 225, 1.2), (9, -16, 227, 1.1), (18, -7, 228, 1.1), (19, 8, 230, 1), (13, 28, 234, 0.9),
                   (11, 60, 240, 0.6)]),
    "posterior_temporal": ("PCA", [(19, 4, 229, 0.8), (30, 14, 225, 0.7), (38, 36, 226, 0.6)]),
    "SCA": ("BA", [(0, -16, 220, 0.7), (10, -13, 220, 0.7), (17, -2, 220, 0.6), (15, 16, 220, 0.6)]),
}

SUBCLAVIAN_VEIN = [(115, -18, 16, 5.5), (72, -23, 33, 5.5), (50, -25, 35, 5.8), (34, -27, 28, 6.5)]
BRACHIOCEPHALIC_VEINS = {
    "L": [(34, -27, 28, 6.5), (21, -33, 17, 6.5), (5, -40, 7, 6.5), (-10, -46, 1, 6.5), (-24, -43, -6, 6.8),
          (-32, -38, -17, 7)],
    "R": [(-34, -27, 28, 6.8), (-28, -31, 17, 7), (-26, -34, 2, 7.2), (-32, -38, -17, 8.5)],
}
VENA_CAVA = [(-31, -38, -17, 9), (-34, -40, -32, 9.5), (-36, -40, -48, 9.5), (-36, -38, -75, 9.5)]
JUGULAR = [(34, -27, 28, 6.5), (33, -24, 50, 7), (33.4, -16, 75, 6.6), (34.3, -13, 100, 6.3), (38, -7, 122, 5.6),
           (37, -4, 145, 5), (37, -3, 168, 4.6), (35, 1, 186, 4.8)]
# Directions from the middle of the cranium to a sinus on its inner table, and the sinus's radius.
LATERAL_SINUS = [(0.62, 0.2, -0.66, 3.8), (0.8, 0.32, -0.42, 3.8), (0.72, 0.6, -0.27, 3.8), (0.4, 0.88, -0.24, 3.8),
                 (0, 1, -0.22, 4)]
SAGITTAL_SINUS = [(0, np.cos(angle), np.sin(angle), 4.2 - angle) for angle in np.linspace(-0.217, 2.5, 10)]
# fmt: on


def curve(points: Points) -> np.ndarray:
    """A smooth curve through the points, sampled about every STEP_MM."""
    knots = np.array(points, float)
    along = distances_along(knots)
    at = np.linspace(0, along[-1], round(along[-1] / STEP_MM) + 2)
    line: np.ndarray = np.column_stack(
        [CubicSpline(along, knots[:, :3], bc_type="natural")(at), np.interp(at, along, knots[:, 3])]
    )
    return line


def distances_along(line: np.ndarray) -> np.ndarray:
    steps: np.ndarray = np.linalg.norm(np.diff(line[:, :3], axis=0, prepend=line[:1, :3]), axis=1)
    along: np.ndarray = steps.cumsum()
    return along


def mirrored(points: Points, side: str, calibre: float = 1) -> list[Sequence[float]]:
    return [(x * SIDES[side], y, z, radius * calibre) for x, y, z, radius in points]


def nearest(line: np.ndarray, point: Sequence[float] | np.ndarray) -> int:
    return int(np.argmin(np.linalg.norm(line[:, :3] - point[:3], axis=1)))


def branch(parent: np.ndarray, points: Points) -> np.ndarray:
    """A curve whose first point is moved onto its parent's centreline."""
    return curve([(*parent[nearest(parent, points[0]), :3], points[0][3]), *points[1:]])


def link(first: np.ndarray, start: Sequence[float], second: np.ndarray, end: Sequence[float]) -> np.ndarray:
    """A communicating artery."""
    return curve([(*first[nearest(first, start), :3], 0.65), (*second[nearest(second, end), :3], 0.65)])


def arteries(dominant: str) -> Vessels:
    """`dominant` is the side of the wider vertebral artery."""
    found = {"aorta": curve(AORTA), "BA": curve(BASILAR)}
    found["brachiocephalic"] = branch(found["aorta"], TRUNK)
    for side, source in ("L", found["aorta"]), ("R", found["brachiocephalic"]):
        subclavian = found[f"subclavian_{side}"] = branch(source, mirrored(SUBCLAVIAN_ORIGINS[side] + SUBCLAVIAN, side))
        found[f"CCA_{side}"] = branch(source, mirrored(CAROTID_ORIGINS[side] + COMMON_CAROTID, side))
        found[f"VA_{side}"] = branch(subclavian, mirrored(VERTEBRAL, side, 1.1 if side == dominant else 0.85))
        for name, (parent, points) in BRANCHES.items():
            found[f"{name}_{side}"] = branch(found.get(f"{parent}_{side}", found["BA"]), mirrored(points, side))
        x = SIDES[side]
        found[f"PComm_{side}"] = link(found[f"ICA_{side}"], (14 * x, -28, 225), found[f"PCA_{side}"], (9 * x, -16, 227))
    found["AComm"] = link(found["ACA_L"], (2, -37, 235), found["ACA_R"], (-2, -37, 235))
    return found


def on_inner_table(directions: Points) -> list[Sequence[float]]:
    """Points of a sinus that lies in a shallow groove of the skull."""
    return [
        (*(CRANIUM_CENTRE + np.subtract(CRANIUM_AXES, 0.7 * radius) * towards / np.linalg.norm(towards)), radius)
        for *towards, radius in directions
    ]


def veins(dominant: str) -> Vessels:
    """`dominant` is the side of the wider jugular vein."""
    found = {"SVC": curve(VENA_CAVA), "sagittal_sinus": curve(on_inner_table(SAGITTAL_SINUS))}
    for side in SIDES:
        calibre = 1.05 if side == dominant else 0.92
        found[f"subclavian_{side}"] = curve(mirrored(SUBCLAVIAN_VEIN, side))
        found[f"brachiocephalic_{side}"] = curve(BRACHIOCEPHALIC_VEINS[side])
        found[f"jugular_{side}"] = curve(mirrored(JUGULAR, side, calibre))
        sinus = [JUGULAR[-1], (36, 11, 189, 3.8), *on_inner_table(LATERAL_SINUS)]
        found[f"lateral_sinus_{side}"] = curve(mirrored(sinus, side, calibre))
    return found


def warped(vessels: Vessels, seed: int) -> Vessels:
    """Bends the vessels by a millimetre or two. One smooth field moves them all, so neighbours move together."""
    random = np.random.default_rng(seed)
    waves, phases = random.normal(0, 0.04, (6, 3)), random.uniform(0, 2 * np.pi, 6)
    shifts = np.column_stack([random.normal(0, 0.45, (6, 3)), np.zeros(6)])
    return {name: line + np.sin(line[:, :3] @ waves.T + phases) @ shifts for name, line in vessels.items()}


def routes(vessels: Vessels) -> Vessels:
    """The way from the ascending aorta to the end of each internal carotid and vertebral artery."""

    def through(*names: str) -> np.ndarray:
        lines = [vessels[name] for name in ("aorta", *names)]
        parts = [line[: nearest(line, after[0])] for line, after in pairwise(lines)]
        route: np.ndarray = np.concatenate([*parts, lines[-1]])
        return route

    return {
        "carotid_L": through("CCA_L", "ICA_L"),
        "carotid_R": through("brachiocephalic", "CCA_R", "ICA_R"),
        "vertebral_L": through("subclavian_L", "VA_L"),
        "vertebral_R": through("brachiocephalic", "subclavian_R", "VA_R"),
    }
