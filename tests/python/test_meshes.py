"""Other tools accept the meshes. Node finds Khronos's validator through NODE_PATH."""

import json
from pathlib import Path

import pytest
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOGeometry import vtkSTLReader
from vtkmodules.vtkIOPLY import vtkPLYReader

from support import DATA, PROGRAM, SCANS, TREES, run

VALIDATE = """
require("gltf-validator")
    .validateBytes(new Uint8Array(require("fs").readFileSync(process.argv[1])))
    .then((report) => console.log(JSON.stringify(report)));
"""


@pytest.mark.parametrize("name", SCANS | TREES)
def test_mesh_is_valid(name: str, results: dict[str, Path]) -> None:
    report = json.loads(run("node", "--eval", VALIDATE, results[name] / "mesh.glb"))
    assert report["issues"]["numErrors"] == 0, report["issues"]["messages"][:10]
    assert report["info"]["totalTriangleCount"] > 0


def test_vtk_reads_stl_and_ply_in_millimetres(tmp_path: Path) -> None:
    for name, reader in (("mesh.stl", vtkSTLReader()), ("mesh.ply", vtkPLYReader())):
        run(PROGRAM, "surface", DATA / "masks/aneurysm.nii.gz", "--out", tmp_path / name)
        figures = json.loads((tmp_path / "mesh.surface.json").read_text())
        reader.SetFileName(str(tmp_path / name))
        mass = vtkMassProperties(input_connection=reader.output_port)
        assert mass.GetVolume() == pytest.approx(figures["volume"], rel=1e-4)
        assert mass.GetSurfaceArea() == pytest.approx(figures["area"], rel=1e-4)
        assert reader.GetOutput().GetNumberOfCells() == figures["triangles"]
