"""Writes small synthetic inputs for a fuzz target to start from: python3 fuzz/seeds TARGET FOLDER."""

import sys
from pathlib import Path

import images
import texts
import volumes

SEEDS = {
    "volumes": volumes.volumes,
    "zips": volumes.zips,
    "dicom": images.dicom,
    "codecs": images.codecs,
    "clips": images.clips,
    "trees": texts.trees,
    "results": texts.results,
    "tables": texts.tables,
    "http": texts.http,
    "dimse": images.dimse,
}

folder = Path(sys.argv[2])
folder.mkdir(parents=True, exist_ok=True)
for index, seed in enumerate(SEEDS[sys.argv[1]]()):
    parts = seed if isinstance(seed, tuple) else (seed,)
    data = b"<next>".join(part.encode() if isinstance(part, str) else part for part in parts)
    (folder / f"seed-{index}").write_bytes(data)
