"""NIfTI, NRRD and MetaImage of 3 x 2 x 2 voxels, and zips of them. A tuple is several files."""

import gzip
import io
import zipfile
import zlib
from struct import pack, pack_into

import images

VOXELS = bytes(range(1, 97))
NUMBERS = b"1 2 3 4 5 6\n7 8 9.5 nan -1 1e3\n"


def nifti_1(datatype=4, order="<", magic=b"n+1", forms=(1, 1), slope=2.0, shear=0.0):
    header = bytearray(352)
    pack_into(order + "i36x8h14xh4x11f", header, 0, 348, 3, 3, 2, 2, 1, 1, 1, 1, datatype, *[1.0] * 8, 0, slope, 5)
    pack_into(order + "2h18f", header, 252, *forms, 0, 0, 0, 1, 2, 3, 1, 0, shear, 1, 0, 1, 0, 2, 0, 0, 1, 3)
    header[344:347] = magic
    return bytes(header)


def nifti_2():
    header = bytearray(544)
    pack_into("<i8s2h8q", header, 0, 540, b"n+2\0\r\n\x1a\n", 64, 64, 3, 3, 2, 2, 1, 1, 1, 1)
    pack_into("<8dq2d", header, 104, *[0.5] * 8, 544, -1, 0)
    pack_into("<2i18d", header, 344, 1, 1, 0.5, 0.5, 0.5, 1, 2, 3, 0.5, 0, 0, 1, 0, 0.5, 0.2, 2, 0, 0, 0.5, 3)
    return bytes(header)


def nrrd(fields):
    return f"NRRD0004\ndimension: 3\nsizes: 3 2 2\nendian: big\nnote:=free\n{fields}\n\n".encode()


def metaimage(fields, file="LOCAL"):
    return f"NDims = 3\nDimSize = 3 2 2\nElementSpacing = 1 0.5 2\n{fields}\nElementDataFile = {file}\n".encode()


def volumes():
    for datatype in (2, 4, 8, 16, 64, 256, 512, 768, 1024, 1280):
        yield nifti_1(datatype) + VOXELS
    yield nifti_1(order=">", forms=(1, 0), slope=-1) + VOXELS
    yield nifti_1(shear=0.4) + VOXELS
    yield nifti_1(magic=b"ni1", forms=(0, 0)), VOXELS
    yield nifti_2() + VOXELS
    yield gzip.compress(nifti_1(), mtime=0) + gzip.compress(VOXELS, 0, mtime=0)
    space = 'space: RAS\nspace directions: (1,0,0) (0,1,0.5) (0,0,2)\nspace origin: (1,2,3)\nspace units: "m" "cm" "um"'
    yield nrrd(f"type: unsigned short\nencoding: raw\nline skip: 1\nbyte skip: -1\n{space}") + VOXELS
    yield nrrd("type: double\nencoding: gzip\nspacings: 1 1 1") + gzip.compress(VOXELS, mtime=0)
    yield nrrd("type: float\nencoding: text\nspacings: 1 1 1\ndata file: scan.img"), NUMBERS
    place = "Offset = 1 2 3\nTransformMatrix = 0 1 0 1 0 0 0 0.2 1\nDistanceUnits = cm\nElementNumberOfChannels = 1"
    yield metaimage(f"ElementType = MET_SHORT\nBinaryDataByteOrderMSB = True\nHeaderSize = 2\n{place}") + VOXELS
    yield metaimage("ElementType = MET_FLOAT\nCompressedData = True", "scan.img"), zlib.compress(VOXELS)
    yield metaimage("BinaryData = False") + NUMBERS


def zipped(files, method):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return out.getvalue()


def with_zip64_end(archive):
    body, end = archive[:-22], archive[-22:]
    count, size, start = end[10], int.from_bytes(end[12:16], "little"), int.from_bytes(end[16:20], "little")
    record = pack("<4sQ2H2I4Q", b"PK\6\6", 44, 45, 45, 0, 0, count, count, size, start)
    return body + record + pack("<4sIQI", b"PK\6\7", 0, len(body), 1) + end[:8] + b"\xff" * 12 + end[20:]


def zips():
    for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        yield zipped({"a/": b"", "a/scan.nii.gz": gzip.compress(nifti_1() + VOXELS, mtime=0)}, method)
        yield zipped({"a.mhd": metaimage("ElementType = MET_UCHAR", "b/A.raw"), "b\\a.raw": VOXELS}, method)
        yield zipped({"1": images.one_slice(0), "2": images.one_slice(1)}, method)
        yield zipped({"1.png": images.png(8, 0, 1), "2.bmp": images.bmp()}, method)
        yield with_zip64_end(zipped({"tree.swc": "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1\n"}, method))
