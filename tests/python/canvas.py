"""Draws shapes into a volume, with partial volume at their surfaces. Lengths are LPS millimetres."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

Box = tuple[slice, ...]
Vector = Sequence[float]


@dataclass
class Shape:
    """The distance to a surface, negative inside, for the voxels of a box around it."""

    box: Box
    distance: np.ndarray


class Canvas:
    """`values` is indexed by slice, row and column."""

    def __init__(self, low: Vector, high: Vector, spacing: Vector, background: float) -> None:
        self.axes: list[np.ndarray] = [
            np.arange(*each, dtype=np.float32) for each in zip(low, high, spacing, strict=True)
        ]
        self.voxel = float(np.mean(spacing))
        self.values: np.ndarray = np.full([len(axis) for axis in reversed(self.axes)], background, np.float32)

    def box(self, low: Vector, high: Vector) -> Box:
        """The voxels between two corners, with a margin for partial volume and for a vessel's wall."""
        spans = zip(self.axes, low, high, strict=True)
        return tuple(slice(axis.searchsorted(start - 2), axis.searchsorted(end + 2)) for axis, start, end in spans)[
            ::-1
        ]

    def offsets(self, box: Box, origin: Vector = (0, 0, 0)) -> list[np.ndarray]:
        """x, y and z from an origin, shaped so that they broadcast over the box."""
        x, y, z = (axis[span] - float(at) for axis, span, at in zip(self.axes, box[::-1], origin, strict=True))
        return [x[None, None, :], y[None, :, None], z[:, None, None]]

    def ellipsoid(self, centre: Vector, axes: Vector, power: int = 2, margin: float = 0) -> Shape:
        """A higher power gives squarer corners. The distance is right to first order, near the surface."""
        box = self.box(np.subtract(centre, axes) - margin, np.add(centre, axes) + margin)
        x, y, z = (
            np.abs(offset / float(axis)) + 1e-3 for offset, axis in zip(self.offsets(box, centre), axes, strict=True)
        )
        level = x**power + y**power + z**power
        gx, gy, gz = ((part ** (power - 1) / float(axis)) ** 2 for part, axis in zip((x, y, z), axes, strict=True))
        return Shape(box, (level - level ** (1 - 1 / power)) / np.sqrt(gx + gy + gz))

    def tube(self, line: np.ndarray) -> Shape:
        """`line` has rows of x, y, z and radius, close together."""

        def around(points: np.ndarray) -> Box:
            return self.box((points[:, :3] - points[:, 3:]).min(0), (points[:, :3] + points[:, 3:]).max(0))

        whole = around(line)
        distance = np.full(self.values[whole].shape, 99, np.float32)
        stride = int(np.clip(1.5 * line[:, 3].min(), 3, 8))
        for start, end in pairwise([*line[:-1:stride].tolist(), line[-1].tolist()]):
            box = around(np.array([start, end]))
            x, y, z = self.offsets(box, start[:3])
            dx, dy, dz, widening = np.subtract(end, start).tolist()
            share = np.clip((x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz), 0, 1)
            gap = np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2 + (z - share * dz) ** 2)
            part = distance[tuple(slice(a.start - b.start, a.stop - b.start) for a, b in zip(box, whole, strict=True))]
            np.minimum(part, gap - start[3] - share * widening, out=part)
        return Shape(whole, distance)

    def paint(self, shape: Shape, value: float | np.ndarray, grown: float | np.ndarray = 0) -> None:
        """Fills the shape, grown or shrunk by a distance."""
        part = self.values[shape.box]
        part += np.clip(0.5 + (grown - shape.distance) / self.voxel, 0, 1) * (value - part)
