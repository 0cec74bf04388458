"""VTK reads the centrelines, and measures on them what the other files say."""

import csv
import json
import math
from itertools import pairwise
from pathlib import Path

import pytest
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from support import SCANS, TREES


@pytest.mark.parametrize("name", SCANS | TREES)
def test_lines_have_the_lengths_of_their_branches(name: str, results: dict[str, Path]) -> None:
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(results[name] / "centrelines.vtp"))
    reader.Update()
    lines = reader.GetOutput()
    tree = json.loads((results[name] / "tree.json").read_text())
    measures = json.loads((results[name] / "measures.json").read_text())["branches"]
    rows = list(csv.DictReader((results[name] / "branches.csv").read_text().splitlines()))
    assert lines.GetNumberOfPoints() == len(tree["nodes"])
    assert lines.GetNumberOfLines() == len(tree["branches"])
    assert lines.GetFieldData().GetAbstractArray("SPACE").GetValue(0) == "LPS"

    for branch, measured, row in zip(tree["branches"], measures, rows, strict=True):
        cell = lines.GetCell(branch["id"])
        nodes = [cell.GetPointId(at) for at in range(cell.GetNumberOfPoints())]
        assert nodes == branch["nodes"]
        length = sum(math.dist(lines.GetPoint(a), lines.GetPoint(b)) for a, b in pairwise(nodes))
        stored = lines.GetCellData().GetArray("Length").GetValue(branch["id"])
        stated = [branch["length"], measured["length"], float(row["length_mm"]), stored]
        assert stated == pytest.approx([length] * len(stated), abs=0.001)

    radii = lines.GetPointData().GetArray("Radius")
    for node in tree["nodes"]:
        assert math.dist(lines.GetPoint(node["id"]), node["position"]) < 0.001
        assert radii.GetValue(node["id"]) == pytest.approx(node["radius"], abs=0.001)
