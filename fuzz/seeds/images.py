"""DICOM and pictures of 4 x 2 pixels, and DICOM's protocol data units. A tuple is several files."""

import zlib
from pathlib import Path
from struct import pack

FIXTURES = Path(__file__).parents[2] / "src/formats/tests/fixtures"
EXPLICIT = "1.2.840.10008.1.2.1"
ITEM, ITEM_END, SEQUENCE_END, UNDEFINED = 0xE000, 0xE00D, 0xE0DD, 0xFFFFFFFF
PIXELS = bytes(range(10, 250, 5))


def encode(elements, explicit=True, order="<"):
    """From a dictionary of tag: (VR, value). A sequence holds such dictionaries, and a list of bytes is fragments."""

    def mark(kind, length=0):
        return pack(order + "2HI", 0xFFFE, kind, length)

    out = b""
    for tag, (vr, value) in sorted(elements.items()):
        length = None
        if vr == "SQ":
            items = [encode(item, explicit, order) for item in value]
            value = b"".join(mark(ITEM, len(item)) + item for item in items[1:])
            value, length = mark(ITEM, UNDEFINED) + items[0] + mark(ITEM_END) + value + mark(SEQUENCE_END), UNDEFINED
        elif isinstance(value, list):
            value = b"".join(mark(ITEM, len(part)) + part for part in [b"", *value]) + mark(SEQUENCE_END)
            length = UNDEFINED
        elif isinstance(value, str):
            value = value.encode("latin-1") + b" " * (len(value) % 2)
        elif not isinstance(value, bytes):
            value = pack(order + {"US": "H", "UL": "I", "SL": "i", "FD": "d"}[vr], value)
        head = "I" if not explicit else "2sxxI" if vr in ("SQ", "OB", "OW", "UN") else "2sH"
        out += pack(order + "2H" + head, tag >> 16, tag & 0xFFFF, *[vr.encode()] * explicit, length or len(value))
        out += value
    return out


def file(elements, syntax=EXPLICIT):
    data = encode(elements, syntax != "1.2.840.10008.1.2", ">" if syntax == "1.2.840.10008.1.2.2" else "<")
    meta = encode({0x20002: ("UI", "1.2"), 0x20003: ("UI", "1.3"), 0x20010: ("UI", syntax)})
    return bytes(128) + b"DICM" + meta + (zlib.compress(data, 0)[2:-4] if syntax.endswith(".99") else data)


def image(frames=1, bits=16, colours="MONOCHROME2", samples=1, pixels=PIXELS, size=(4, 2)):
    numbers = {2: samples, 0x10: size[1], 0x11: size[0], 0x100: bits, 0x101: bits, 0x102: bits - 1, 0x103: 0}
    elements = {0x280000 + element: ("US", value) for element, value in numbers.items()}
    elements |= {tag: ("UI", "1.2") for tag in (0x80016, 0x80018, 0x20000D, 0x20000E)}
    return elements | {0x280004: ("CS", colours), 0x280008: ("IS", str(frames)), 0x7FE00010: ("OW", pixels)}


ORIENTATION = {0x200037: ("DS", "1\\0\\0\\0\\1\\0")}
SPACING = {0x280030: ("DS", "0.2\\0.25")}


def one_slice(height, syntax=EXPLICIT, pixels=PIXELS[:16], more=None):
    place = {0x200032: ("DS", f"0\\{height // 2}\\{height}"), 0x281053: ("DS", "2"), 0x200011: ("IS", "1")}
    return file(image(pixels=pixels) | ORIENTATION | SPACING | place | (more or {}), syntax)


def rle(planes):
    segment = b"\x02abc\xfcd"
    return pack("<16I", planes, *(64 + len(segment) * plane for plane in range(15))) + segment * planes


def segment(marker, body):
    return pack(">2BH", 0xFF, marker, len(body) + 2) + body


def lossless_jpeg(predictor=1):
    table = segment(0xC4, b"\0" + bytes([0, 3, 1, 2] + [0] * 12) + bytes([0, 1, 2, 3, 15, 16]))
    frame = segment(0xC3, b"\x10\0\2\0\4\1\1\x11\0") + segment(0xDD, b"\0\4")
    scan = segment(0xDA, bytes([1, 1, 0, predictor, 0, 1])) + b"\x51\x42\x11\xff\xd0\x24\x41\x10"
    return b"\xff\xd8" + table + frame + scan + b"\xff\xd9"


def dicom():
    for syntax in ("1.2.840.10008.1.2", EXPLICIT, "1.2.840.10008.1.2.2", "1.2.840.10008.1.2.1.99"):
        yield one_slice(0, syntax), one_slice(1, syntax)
    yield tuple(one_slice(height)[128:] for height in (0, 1, 1, 2.5))
    for syntax, fragments in (("5", [rle(2)]), ("4.70", [lossless_jpeg()[:20], lossless_jpeg()[20:]])):
        yield tuple(one_slice(height, "1.2.840.10008.1.2." + syntax, fragments) for height in (0, 1))
    name = ("PN", "\xd4=\x1b$B;3ED\x1b(J^\x1b$(Dl?\x1b(B\x1b$)C\xc8\xab\x1b-L\xbb")
    text = {0x80005: ("CS", "ISO 2022 IR 13\\ISO 2022 IR 87"), 0x100010: name, 0x91001: ("UN", b"private ")}
    yield one_slice(0, more=text), one_slice(1, more={0x281052: ("DS", "-9"), 0x80008: ("CS", "A\\LOCALIZE")})
    shared = {0x209116: ("SQ", [ORIENTATION]), 0x289110: ("SQ", [SPACING])}
    frames = [{0x209113: ("SQ", [{0x200032: ("DS", f"0\\0\\{height}")}])} for height in range(3)]
    groups = {0x52009229: ("SQ", [shared]), 0x52009230: ("SQ", frames)}
    yield file(image(3) | groups)
    yield encode(image(3, 8) | groups, explicit=False)


def codecs():
    for depth in range(3):
        yield bytes([0, 4, 2, depth]) + rle(1 << depth)
    for predictor in range(1, 8):
        yield b"\1\4\2\1" + lossless_jpeg(predictor)
    yield b"\1\x0c\x0a\0" + (FIXTURES / "ramp.jpg").read_bytes()
    head = segment(0xF7, b"\x08\0\2\0\4\1\1\x11\0") + segment(0xDA, b"\1\1\0\0\0\0")
    yield b"\2\4\2\0\xff\xd8" + head + b"\xc0\0\0\x6c\x80\x20\x8e\1\xc0\0\0\x57\x40\xff\xff\xd9"
    yield b"\3\x24\x20\x82" + (FIXTURES / "ramp.j2k").read_bytes()


def png(depth, kind, samples):
    def chunk(body):
        return pack(">I", len(body) - 4) + body + pack(">I", zlib.crc32(body))

    rows = zlib.compress((b"\0" + PIXELS[: samples * depth // 2]) * 2)
    chunks = [b"IHDR" + pack(">2I5B", 4, 2, depth, kind, 0, 0, 0), b"IDAT" + rows, b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def bmp():
    return pack("<2s4I2i2H6I", b"BM", 78, 0, 54, 40, 4, 2, 1, 24, 0, 24, 0, 0, 0, 0) + PIXELS[:24]


def clips():
    jpeg = (FIXTURES / "ramp.jpg").read_bytes()
    arm = {0x1510: "30", 0x1511: "-10", 0x1520: "0\\2", 0x1521: "1", 0x1110: "1200", 0x1111: "750", 0x1164: "1\\1"}
    arm = {0x180000 + element: ("DS", value) for element, value in (arm | {0x1149: "200", 0x1063: "66"}).items()}
    yield file(image(2) | arm | {0x181500: ("CS", "DYNAMIC"), 0x200020: ("CS", "L\\F")})
    yield file(image(2) | {0x52009230: ("SQ", [{0x189405: ("SQ", [arm]), 0x189476: ("SQ", [arm])}] * 2)})
    region = {0x186012: ("US", 1), 0x186024: ("US", 3), 0x186026: ("US", 3), 0x18602C: ("FD", 0.002)}
    region |= {0x18602E: ("FD", 0.002), 0x186018: ("UL", 0), 0x18601A: ("UL", 0), 0x18601C: ("UL", 3)}
    region |= {0x18601E: ("UL", 1), 0x186020: ("SL", 1), 0x186022: ("SL", 1)}
    pull = {0x80060: ("CS", "IVUS"), 0x186011: ("SQ", [region]), 0x181065: ("DS", "0\\300\\310")}
    pull |= {0x183101: ("DS", "0.5"), 0x183102: ("DS", "1"), 0x183103: ("IS", "2"), 0x183104: ("IS", "3")}
    yield file(image(3, 8) | pull)
    yield file(image(3, 8, "YBR_FULL_422", 3) | pull | {0x183100: ("CS", "GATED")})
    yield file(image(2, 8, "RGB", 3) | {0x280006: ("US", 1)})
    yield file(image(2, 8, "YBR_FULL", 3, [rle(3)] * 2), "1.2.840.10008.1.2.5")
    for colours, samples in (("MONOCHROME1", 1), ("RGB", 3)):
        yield file(image(1, 8, colours, samples, [jpeg], (12, 10)), "1.2.840.10008.1.2.4.50")
    palette = {tag: ("OW", PIXELS[:8]) for tag in (0x281201, 0x281202, 0x281203)}
    yield file(image(2, 8, "PALETTE COLOR") | palette | {0x281101: ("US", pack("<3H", 4, 10, 16))})
    yield tuple(file(image() | {0x200013: ("IS", number)}) for number in "21")
    yield png(8, 2, 3), png(8, 4, 2), bmp()
    yield png(16, 0, 1), png(16, 6, 4)
    yield jpeg
    yield b"NRRD0004\ntype: char\ndimension: 3\nsizes: 3 2 2\nspacings: 0.5 0.1 0.1\nencoding: raw\n\n" + PIXELS


def dimse():
    def item(kind, body, length="H"):
        return pack(">Bx" + length, kind, len(body)) + body

    def data(*fragments):
        return item(4, b"".join(pack(">I2B", len(body) + 2, 1, flags) + body for flags, body in fragments), "I")

    numbers = {0x100: ("US", 1), 0x110: ("US", 7), 0x800: ("US", 0), 0x900: ("US", 0)}
    command = encode({2: ("UI", "1.2"), 0x1000: ("UI", "1.3"), **numbers}, explicit=False)
    start = b"\0\1\0\0" + b"ANGIOMAP".ljust(16) * 2 + bytes(32) + item(0x10, b"1.2.840.10008.3.1.1.1")
    user = item(0x51, pack(">I", 20)) + item(0x52, b"1.2") + item(0x54, b"\0\x031.2\1\0") + item(0x55, b"name")
    user += item(0x56, b"\0\x031.2ab") + item(0x58, b"\2\1\0\1a\0\1b")
    syntax = item(0x40, EXPLICIT.encode())
    talk = data((1, command[:9]), (3, command[9:])) + data((0, b"ab"), (2, b"cd")) + item(5, bytes(4), "I")
    yield item(1, start + item(0x20, b"\1\0\0\0" + item(0x30, b"1.2") + syntax) + item(0x50, user), "I") + talk
    yield item(2, start + item(0x21, b"\1\0\3\0") + item(0x21, b"\3\0\0\0" + syntax) + item(0x50, user), "I") + talk
    yield item(3, b"\0\1\1\1", "I") + item(7, b"\0\0\2\1", "I")
    yield command
    yield file({0x81115: ("SQ", [SPACING, {0x81140: ("SQ", [ORIENTATION, SPACING])}])})
