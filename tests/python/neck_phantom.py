"""Draws a CT angiogram from the aortic arch to the vertex, as volume.nii, and its right answer, as truth.json.

The arteries fade from 350 HU at the arch to 200 HU in the brain. They run through bone and against veins, and the vein
that carried the injection is at 2,000 HU. `neck_score.py` scores a map of it.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import SimpleITK as sitk
from scipy import ndimage

import neck_vessels
from canvas import Canvas, Vector
from neck_tissues import AIR, MUSCLE, draw_bones, draw_soft_tissue
from neck_vessels import SIDES, SKULL_BASE_Z, Vessels, nearest, warped

LOW, HIGH = (-96, -104, -55), (96, 110, 330)
SPACING = (0.6, 0.6, 0.8)
# Heights, and the blood's Hounsfield units at each.
ARTERIAL = [0, 230], [350, 200]
VENOUS = [30, 120, 230], [150, 190, 215]
INJECTED, CALCIUM, STREAKS, NOISE = 2000, 1100, 70, 15
BLUR_MM, WALL_MM = 0.42, 0.5


def draw_vessels(canvas: Canvas, lines: list[np.ndarray], blood: tuple[list[int], list[int]]) -> None:
    """A vessel's wall makes its canal through bone, and is all that parts it from a vessel drawn earlier."""
    tubes = [canvas.tube(line) for line in lines]
    for tube in tubes:
        # Where the wall thins to nothing, the lumen touches whatever it passes.
        x, y, z = canvas.offsets(tube.box)
        wall = WALL_MM * (1 + np.sin(z / 4 + y / 5) * np.cos(x / 3))
        canvas.paint(tube, MUSCLE, wall)
    for tube in tubes:
        canvas.paint(tube, np.interp(canvas.offsets(tube.box)[2], *blood).astype(np.float32))


def draw_plaque(canvas: Canvas, carotid: np.ndarray) -> None:
    """Calcium in the back wall of the bulb, which takes a little of the lumen."""
    *centre, radius = carotid[16]
    canvas.paint(canvas.ellipsoid(np.add(centre, (0, radius, 0)), (3.2, 1.6, 5.5)), CALCIUM)


def draw_streaks(canvas: Canvas, vein: np.ndarray) -> None:
    """The bright and dark rays that undiluted contrast casts in each slice."""
    for index, z in enumerate(canvas.axes[2]):
        crossing = vein[np.abs(vein[:, 2] - z) < 1]
        if len(crossing):
            x, y = canvas.axes[0][None, :] - crossing[0, 0], canvas.axes[1][:, None] - crossing[0, 1]
            angle = np.arctan2(y, x)
            rays = np.sin(7 * angle + z / 9) * np.cos(4 * angle - z / 13)
            canvas.values[index] += STREAKS * rays * np.exp(-np.hypot(x, y) / 35)


def in_view(vessels: Vessels) -> dict[str, list[list[float]]]:
    return {
        name: line[((line[:, :3] >= LOW) & (line[:, :3] <= HIGH)).all(1)].round(3).tolist()
        for name, line in vessels.items()
    }


def is_bright(image: sitk.Image, point: Vector) -> bool:
    """False for a point of a bone that lies out of view, or under something that was drawn later."""
    index = image.TransformPhysicalPointToIndex(point)
    return all(0 <= at < size for at, size in zip(index, image.GetSize(), strict=True)) and image[index] > 200


def write_phantom(folder: Path, seed: int = 1, injection: str = "R", spacing: Vector = SPACING) -> Path:
    """Returns the volume's path."""
    dominant, other = ("L", "R") if seed % 2 else ("R", "L")
    arteries, veins = warped(neck_vessels.arteries(dominant), seed), warped(neck_vessels.veins(other), seed)
    injected = [veins[name] for name in (f"subclavian_{injection}", f"brachiocephalic_{injection}", "SVC")]

    canvas = Canvas(LOW, HIGH, spacing, AIR)
    draw_soft_tissue(canvas)
    bone = draw_bones(canvas, arteries)
    draw_vessels(canvas, list(veins.values()), VENOUS)
    for line in injected:
        canvas.paint(canvas.tube(line), INJECTED)
    draw_vessels(canvas, list(arteries.values()), ARTERIAL)
    draw_plaque(canvas, arteries[f"ICA_{dominant}"])
    draw_streaks(canvas, np.concatenate(injected[1:]))

    # Reconstruction blurs the noise too, so neighbours in a slice share some of it.
    noise = np.random.default_rng(seed).standard_normal(canvas.values.shape, np.float32)
    noise[:, 1:] += 0.4 * noise[:, :-1]
    noise[:, :, 1:] += 0.4 * noise[:, :, :-1]
    values = ndimage.gaussian_filter(canvas.values, BLUR_MM / np.array(spacing[::-1]), truncate=3)
    values += noise * (NOISE / (1 + 0.4**2))

    folder.mkdir(parents=True, exist_ok=True)
    image = sitk.GetImageFromArray(np.rint(values).clip(-1024, 3071).astype(np.int16))
    image.SetOrigin(LOW)
    image.SetSpacing(spacing)
    sitk.WriteImage(image, folder / "volume.nii")
    aorta = arteries["aorta"]
    truth = {
        "arteries": in_view(arteries),
        "veins": in_view(veins),
        "routes": in_view(neck_vessels.routes(arteries)),
        "bone": [at for at in bone if is_bright(image, at)],
        "skull_base_z": SKULL_BASE_Z,
        "ascending_aorta_top_z": aorta[nearest(aorta, arteries["brachiocephalic"][0]), 2] - 10,
    }
    (folder / "truth.json").write_text(json.dumps(truth))
    return folder / "volume.nii"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--injection", choices=SIDES, default="R", help="the arm that the contrast went into")
    parser.add_argument("--spacing", type=float, nargs=3, default=SPACING)
    write_phantom(**vars(parser.parse_args()))
