"""Trees, results, tables and the bodies of requests. A tuple is several files, or several pieces of a body."""

import gzip
from json import dumps
from struct import pack

PLACES = [[0, 0, 0], [0, 0, 5], [3, 0, 9], [-3, 0, 9], [-3, 0, 12]]
NODES = [
    {"id": index, "parent": parent, "position": place, "radius": 0.5}
    for index, (parent, place) in enumerate(zip([None, 0, 1, 1, 3], PLACES, strict=True))
]
NODES[0] |= {"area": 1.5, "min_diameter": 1, "max_diameter": 2}
TREE = dumps({"format_version": 1, "nodes": NODES, "loops": [{"nodes": [2, 4]}]})
POSE = {"primary_angle": 30, "secondary_angle": 0, "source_to_detector": 1200, "source_to_isocentre": 750}
POSE |= {"pixel_mm": [0.2, 0.2]}


def trees():
    swc = "# note\n1 1 0 0 0 1 0\n3 3 1e1 0 2.5 1 2\n2 3 1 0 0 1 1\n4 3 1 0 0 0 2\r\n9 1 5 5 5 1 -1\n"
    yield from (TREE, swc, swc.replace(" ", ","), swc.encode("utf-16"), gzip.compress(swc.encode(), mtime=0))
    yield '"parent";id;x;y;z;r\r-1;1;0,5;0;0;1\r1;2;\u22122;0;0;1\r'


def results():
    narrowing = dict.fromkeys(["diameter", "reference_diameter", "diameter_percent", "area_percent", "length"], 1.5)
    narrowing |= {"node": 1, "nodes": [0, 2], "position": PLACES[1], "reference": "distal", "reference_node": 2}
    aneurysm = dict.fromkeys(["node", "dome_node", "neck_diameter", "dome_diameter", "height", "volume"], 2)
    aneurysm |= dict.fromkeys(["neck_centre", "neck_normal", "dome_centre"], PLACES[2]) | {"shape": "saccular"}
    aneurysm |= dict.fromkeys(["confidence", "neck_width", "max_diameter", "parent_diameter_before"], 1)
    aneurysm |= dict.fromkeys(["aspect_ratio", "dome_to_neck_ratio", "size_ratio"], 1.5)
    findings = dumps({"format_version": 1, "narrowings": [narrowing], "aneurysms": [aneurysm]})
    yield TREE, dumps({"view": "front", "positions": [place[::2] for place in PLACES]}), findings
    mesh = dumps({"accessors": [{"count": 3}] * 3}).encode()
    yield pack("<4s3I4s", b"glTF", 2, 0, len(mesh), b"JSON") + mesh + pack("<8x18f3I", *range(18), 0, 1, 2)


def tables():
    yield dumps({"moving_to_fixed": [[0, -1, 0, 5], [1, 0, 0.001, 6], [0, 0, 1, 7], [0, 0, 0, 1]]})
    for kind, free, fixed in (
        ("Affine", "1 0 0 0 1 0 0 0 1 4 5 6", "1 2 3"),
        ("Euler3D", "0.1 0.2 0.3 4 5 6", "1 2 3 1"),
        ("VersorRigid3D", "0.1 0.2 0.3 4 5 6", "0 0 0"),
        ("Translation", "4 5 6", ""),
    ):
        yield f"Transform: {kind}Transform_double_3_3\nParameters: {free}\nFixedParameters: {fixed}\n"
    yield "primary_angle,secondary_angle,roll,centre_down\n0,0,1,2\n30,0,1.5,2\n0,-9,0,0\n30,-9,0,1\n"
    yield '"Secondary_Angle";primary_angle;isocentre_x\r\n0;0;1,5\r\n;;\r\n'
    positions = [{"frame": 2 + 5 * index, "position": place} for index, place in enumerate(PLACES[:3])]
    yield dumps({"points": positions, "up": [0, 1, 0], "mirrored": True})
    tips = [{"frame": 9 * index, "pixels": [[50 + index, 40 * index], [60, 40 * index]]} for index in range(3)]
    yield dumps({"points": tips, "sphere_mm": 10, "views": [{"sphere_pixels": 80}, {"sphere_pixels": 90}]})
    yield dumps({"points": tips, "views": [POSE | {"size": [99, 99], "primary_angle": angle} for angle in (0, 80)]})
    yield dumps({"frames": [None, {"contour": [[1, 1], [1, 9], [9.5, 9], [1, 1]]}, {"frame": 3, "contour": []}]})


def http():
    head = '--edge\r\nContent-Disposition: form-data; name="file"; filename="a\\"b.nii"\r\nContent-Type: a/b\r\n\r\n'
    yield head + "one\r\n--ed", "ge \r\n\r\ntwo\r\n", head, "\r\n--edge--\r\n"
    yield from ('multipart/related; type="a/b"; Boundary="edge"', "12", "1.5,-2,3e1", dumps({"type": "next"}))
    frame = {"type": "frame", "id": 1, "columns": 2, "rows": 1, "pose": POSE, "bits": 12, "window": [0, 9]}
    header = dumps(frame | {"isocentre": [1, 2, 3]}).encode()
    yield from (header, pack("<I", len(header)) + header + b"abcd")
    failure = {"00081197": {"vr": "US", "Value": [272]}}
    yield dumps({"00081198": {"Value": [failure, 1]}, "00081197": {"Value": ["7 "]}, "0020000E": {"Value": ["1.2"]}})
    yield dumps(["map", {"root": [1, 2, 3], "low_threshold": 1, "high_threshold": 2.5, "seed": [[1, 2, 3]]}])
    yield dumps(["surface", {"label": [1], "max_error": 0.1, "max_triangles": 5000, "format": "stl"}])
    yield dumps(["register", {"fixed_series": "1", "resample": True}])
    yield dumps(["fuse", {"angles": [10, 20], "span": 90, "size": 512, "placement": "headers"}])
    yield dumps(["roadmap", {"primary_angle": 5, "pixel_mm": 0.2, "to": "1,2,3", "from": "4"}])
    yield dumps(["ivus", {"frames": [1, 5], "centre": [9, 9], "pixel_mm": 0.02}])
