"""What surrounds the vessels of the neck phantom: soft tissue, air and bone, in Hounsfield units."""

import numpy as np

from canvas import Canvas, Shape
from neck_vessels import CRANIUM_AXES, CRANIUM_CENTRE, SIDES, SKULL_BASE_Z, Points, Vessels, curve, mirrored

AIR, LUNG, FAT, BRAIN, MUSCLE, DISC, THYROID = -1000, -850, -95, 35, 55, 85, 190
# Marrow and diploe are as bright as the arteries beside them.
MARROW, DIPLOE, CORTEX, TABLE = 260, 420, 950, 1400

# The y and z of each vertebral body.
CERVICAL = [(4, 62), (-1, 79), (-2, 96), (-2, 113), (-2, 130), (-2, 147)]
THORACIC = [(44, -59), (41, -37), (36, -15), (29, 6), (20, 26), (11, 45)]
# Where the vertebral artery runs through a transverse foramen, from C6 to C1.
FORAMINA_Z = [79, 96, 113, 130, 146, 166]

# fmt: off
AIRWAY = [(-5, 12, -75, 8), (-6, 6, -15, 8.5), (-1, -10, 22, 8.5), (0, -23, 60, 8), (0, -27, 95, 6), (0, -24, 125, 8),
          (0, -27, 165, 8)]
STERNOMASTOID = [(18, -46, 36, 7), (39, -31, 75, 9), (48, -8, 125, 9), (50, 14, 175, 8)]
CLAVICLE = [(15, -55, 27, 8.5), (45, -46, 40, 6), (78, -26, 51, 5.5), (115, -5, 58, 6)]
MANDIBLE = [(52, -25, 188, 5), (48, -27, 160, 4.5), (45, -30, 139, 5.5), (36, -52, 130, 6), (20, -74, 126, 7),
            (0, -81, 125, 7)]
HYOID = [(19, -24, 119, 1.6), (13, -38, 116, 2), (0, -44, 115, 3)]
PETROUS = [(52, 3, 199, 9), (32, -8, 194, 9.5), (15, -20, 198, 6.5)]
CLINOID = [(23, -47, 224, 3), (17.5, -33, 219.5, 2.2)]
STYLOID = [(40, -9, 188, 2), (34, -15, 163, 1.2)]
# fmt: on


def pair(canvas: Canvas, points: Points) -> list[Shape]:
    return [canvas.tube(curve(mirrored(points, side))) for side in SIDES]


def draw_bone(canvas: Canvas, parts: list[Shape], cortex_mm: float = 1.2, core: float = MARROW) -> None:
    for part in parts:
        canvas.paint(part, CORTEX)
    for part in parts:
        canvas.paint(part, core, -cortex_mm)


def draw_soft_tissue(canvas: Canvas) -> None:
    chest = canvas.ellipsoid((0, 5, -45), (190, 100, 118), 3)
    neck = canvas.ellipsoid((0, 6, 115), (62, 62, 110), 3)
    face = canvas.ellipsoid((0, -35, 172), (66, 64, 68), 3)
    scalp = canvas.ellipsoid(CRANIUM_CENTRE, np.add(CRANIUM_AXES, 13))
    for part in chest, neck, face, scalp:
        canvas.paint(part, FAT)
    for part, fat_mm in (chest, 9), (neck, 7), (face, 8), (scalp, 4):
        canvas.paint(part, MUSCLE, -fat_mm)
    canvas.paint(canvas.ellipsoid((0, -12, -20), (60, 45, 70), 3), FAT)
    for part in pair(canvas, [(60, -14, 40, 14), (33, -15, 70, 14), (33, -11, 120, 14), (35, -14, 170, 11)]):
        canvas.paint(part, FAT)
    for part in pair(canvas, STERNOMASTOID):
        canvas.paint(part, MUSCLE)
    for x in SIDES.values():
        canvas.paint(canvas.ellipsoid((76 * x, 14, -70), (47, 68, 106)), LUNG)
        canvas.paint(canvas.ellipsoid((14 * x, -24, 60), (7.5, 10, 23)), THYROID)
    canvas.paint(canvas.ellipsoid((0, -35, 52), (13, 3.5, 8)), THYROID)
    airway = canvas.tube(curve(AIRWAY))
    canvas.paint(airway, MUSCLE, 1.5)
    canvas.paint(airway, AIR)


def draw_spine(canvas: Canvas, arteries: Vessels) -> list[Points]:
    """Returns points in the bodies and in the spinous processes."""
    points: list[Points] = []
    canvas.paint(canvas.tube(curve([(0, y, z, 7.5) for y, z in THORACIC + CERVICAL])), DISC)
    for y, z in THORACIC + CERVICAL:
        width, depth, height = (10.5, 8, 6.5) if (y, z) in CERVICAL else (14, 12, 8.5)
        back = y + depth
        arch = [
            (width - 3, back - 3, z, 2.8),
            (12, back + 6, z, 3.2),
            (8, back + 14, z - 1, 2.8),
            (0, back + 18, z - 2, 3),
        ]
        spinous = [(0, back + 18, z - 2, 3.2), (0, back + 32, z - 7, 3)]
        parts = [canvas.ellipsoid((0, y, z), (width, depth, height), 4), canvas.tube(curve(spinous))]
        parts += pair(canvas, arch)
        if (y, z) in CERVICAL:
            parts += pair(canvas, [(18, back + 4, z - 6, 4.5), (18, back + 3, z + 4, 4.5)])
        else:
            reach = min(1.0, 0.55 + (45 - z) / 130)
            rib = [(14, y + 6, z, 4), (55 * reach, y + 14 + 25 * reach, z, 4.5), (115 * reach, y + 5, z - 9, 4.5)]
            rib += [(105 * reach, -25 - 15 * reach, z - 24, 4.5), (30, -52 - 22 * reach, z - 36, 4.5)]
            parts += pair(canvas, rib)
        draw_bone(canvas, parts)
        points.append([(0, y, z), (0, back + 26, z - 5)])
    atlas = [(0, -12, 166, 3.5), (14, -4, 166, 6), (17, 6, 166, 6), (13, 22, 167, 3.2), (0, 29, 167, 3.5)]
    draw_bone(canvas, [*pair(canvas, atlas), canvas.tube(curve([(0, -2, 150, 5), (0, -3, 169, 4.5)]))])
    for side, x in SIDES.items():
        artery = arteries[f"VA_{side}"]
        for z in FORAMINA_Z:
            index = int(np.argmax(artery[:, 2] >= z))
            *centre, radius = artery[index]
            draw_bone(canvas, [canvas.ellipsoid(np.add(centre, (x, 0, 0)), (7.5, 6, 4), 3)])
            # The artery lies against the foramen's medial wall.
            foramen = artery[index - 14 : index + 15] + np.array([0.9 * x, 0, 0, 0])
            foramen[:, 3] = radius + 1.1
            hole = canvas.tube(foramen)
            canvas.paint(hole, MUSCLE)
    return points


def draw_skull(canvas: Canvas) -> list[Points]:
    """Returns points in the vault and in the base."""
    vault = canvas.ellipsoid(CRANIUM_CENTRE, CRANIUM_AXES, margin=7)
    x, y, z = canvas.offsets(vault.box)
    middle = np.interp(y, [-42, -36, -27, -22, -12, -1], [222, 211, 211, 217, 199, SKULL_BASE_Z])
    lateral = np.interp(y, [-56, -44, -16, -8, 6], [228, 201, 200, 202, SKULL_BASE_Z])
    floor = (middle + np.clip((np.abs(x) - 7) / 7, 0, 1) * (lateral - middle)).astype(np.float32)
    slopes = np.gradient(floor[0], y.ravel(), x.ravel())
    cavity = Shape(vault.box, np.maximum(vault.distance, (floor - z) / np.sqrt(1 + slopes[0] ** 2 + slopes[1] ** 2)))
    for value, depth in (TABLE, 6.5), (DIPLOE, 4.7), (TABLE, 1.6), (BRAIN, 0):
        canvas.paint(cavity, value, depth)
    canvas.paint(canvas.tube(curve([(0, 14, 178, 13), (0, 14, 186, 14)])), BRAIN)
    draw_bone(canvas, pair(canvas, PETROUS), 2, 750)
    draw_bone(canvas, [canvas.ellipsoid((0, -35, 203), (11, 13, 9), 3)], 1.2, AIR)
    for side in SIDES.values():
        draw_bone(canvas, [canvas.ellipsoid((53 * side, 9, 191), (7, 9, 12))], 1.8, -400)
        draw_bone(canvas, [canvas.ellipsoid((23 * side, -66, 182), (13, 15, 16), 3)], 1.2, AIR)
    draw_bone(canvas, pair(canvas, CLINOID) + pair(canvas, STYLOID))
    angles = np.linspace(0, np.pi, 9)[1:-1]
    diploe = np.add(CRANIUM_AXES, 3.2)
    across = [CRANIUM_CENTRE + diploe * (np.cos(angle), 0, np.sin(angle)) for angle in angles]
    around = [CRANIUM_CENTRE + diploe * (np.cos(angle), np.sin(angle), 0) for angle in (*angles, *-angles[2:-2])]
    return [across, around, [(0, -13, 195), (44, -2, 197), (-44, -2, 197)]]


def draw_bones(canvas: Canvas, arteries: Vessels) -> list[list[float]]:
    """Returns points in bone."""
    points = draw_spine(canvas, arteries) + draw_skull(canvas)
    for line, cortex_mm in (CLAVICLE, 2), (MANDIBLE, 2.2), (HYOID, 1):
        draw_bone(canvas, pair(canvas, line), cortex_mm)
        points += [mirrored(line, side) for side in SIDES]
    sternum = [(0, -63, 3), (0, -74, -45)]
    draw_bone(canvas, [canvas.ellipsoid(sternum[0], (24, 6.5, 22), 3), canvas.ellipsoid(sternum[1], (14, 6, 30), 3)])
    return [[float(at) for at in point[:3]] for group in (*points, sternum) for point in group]
