"""Packers that follow the kernel's pixfmt-*.rst tables byte by byte, and share nothing with the library.

Each takes rows of Y, U and V samples."""


def le16(values, shift=0):
    return b"".join((value << shift).to_bytes(2, "little") for value in values)


def be16(values, shift=0):
    return b"".join((value << shift).to_bytes(2, "big") for value in values)


def groups(values, size):
    return [values[i : i + size] for i in range(0, len(values), size)]


def low_bytes(*values):
    return bytes(value & 255 for value in values)


def pairs(u, v):
    return [[sample for pair in zip(*rows) for sample in pair] for rows in zip(u, v)]


def ten_bits_le(row):
    return b"".join(low_bytes(a, b << 2 | a >> 8, c << 4 | b >> 6, d << 6 | c >> 4, d >> 2) for a, b, c, d in groups(row, 4))


def tiles(rows, width, height):
    """Each tile as its samples in raster order."""
    return [[sample for row in band for sample in row[x : x + width]]
            for band in groups(rows, height) for x in range(0, len(rows[0]), width)]


def tiled(width, height, pack, chroma_height=None):
    return lambda y, u, v: b"".join(pack(tile) for plane, rows in ((y, height), (pairs(u, v), chroma_height or height))
                                    for tile in tiles(plane, width, rows))


def sand(y, u, v):
    """Columns of 128 bytes, each with its luma and then its chroma."""
    return b"".join(bytes(row[x : x + 128]).ljust(128, b"\0") for x in range(0, len(y[0]), 128) for row in y + pairs(u, v))


def sand30(y, u, v):
    """The same with three samples in each 32-bit word, and so 96 in a row of a column."""
    def words_of(samples):
        return b"".join(sum(s << 10 * i for i, s in enumerate(three)).to_bytes(4, "little") for three in groups(samples, 3))

    return b"".join(words_of(row[x : x + 96]).ljust(128, b"\0") for x in range(0, len(y[0]), 96) for row in y + pairs(u, v))


def mediatek(low_bits):
    def part(p):
        return bytes(sum((sample & 3) << 2 * i for i, sample in enumerate(four)) for four in low_bits(p)) + bytes(s >> 2 for s in p)

    return lambda y, u, v: b"".join(part(p) for plane, rows in ((y, 32), (pairs(u, v), 16))
                                    for tile in tiles(plane, 16, rows) for p in groups(tile, 64))


def by_row(pack):
    return lambda y, u, v: b"".join(pack(*rows) for rows in zip(y, u, v))


def luma(size, pack):
    return lambda y, u, v: b"".join(pack(*group) for row in y for group in groups(row, size))


def words(y_shift, u_shift):
    return by_row(lambda y, u, v: le16(a << y_shift | b << u_shift | c for a, b, c in zip(y, u, v)))


PACKERS = {
    "M420": lambda y, u, v: b"".join(bytes(a + b + c) for (a, b), c in zip(groups(y, 2), pairs(u, v))),
    "NV20": lambda y, u, v: b"".join(map(ten_bits_le, y + pairs(u, v))),
    "Y216": by_row(lambda y, u, v: b"".join(le16([a, c, b, d]) for (a, b), c, d in zip(groups(y, 2), u, v))),
    "Y41P": by_row(lambda y, u, v: b"".join(bytes([b[0], a[0], c[0], a[1], b[1], a[2], c[1], *a[3:]])
                                            for a, b, c in zip(groups(y, 8), groups(u, 2), groups(v, 2)))),
    "YUV48_12": by_row(lambda y, u, v: b"".join(le16(pixel, 4) for pixel in zip(y, u, v))),
    "YUV444": words(8, 4),
    "YUV555": words(10, 5),
    "YUV565": words(11, 5),
    "Y012": luma(1, lambda a: low_bytes(a << 4, a >> 4)),
    "Y10BPACK": luma(4, lambda a, b, c, d: low_bytes(a >> 2, a << 6 | b >> 4, b << 4 | c >> 6, c << 2 | d >> 8, d)),
    "Y10P": luma(4, lambda a, b, c, d: low_bytes(a >> 2, b >> 2, c >> 2, d >> 2, d << 6 | (c & 3) << 4 | (b & 3) << 2 | a & 3)),
    "Y12P": luma(2, lambda a, b: low_bytes(a >> 4, b >> 4, b << 4 | a & 15)),
    "Y14P": luma(4, lambda a, b, c, d: low_bytes(a >> 6, b >> 6, c >> 6, d >> 6, b << 6 | a & 63, c << 4 | (b & 63) >> 2, d << 2 | (c & 63) >> 4)),
    "IPU3_Y10": luma(25, lambda *group: ten_bits_le([*group, 0, 0, 0])[:32]),
    "NV12_16L16": tiled(16, 16, bytes),
    "NV12MT_16X16": tiled(16, 16, bytes, chroma_height=8),
    "NV12_SAND128": sand,
    "P030_SAND128": sand30,
    "Y416": by_row(lambda y, u, v: b"".join(le16([b, a, c, 65535]) for a, b, c in zip(y, u, v))),
    # FFmpeg's swscale reads none of these four, so they follow the comments in its pixfmt.h.
    "NV20LE": lambda y, u, v: b"".join(le16(row) for row in y + pairs(u, v)),
    "NV20BE": lambda y, u, v: b"".join(be16(row) for row in y + pairs(u, v)),
    "Y210_BE": by_row(lambda y, u, v: b"".join(be16([a, c, b, d], 6) for (a, b), c, d in zip(groups(y, 2), u, v))),
    "AYUV64_BE": by_row(lambda y, u, v: b"".join(be16([65535, a, b, c]) for a, b, c in zip(y, u, v))),
    "P010_4L4": tiled(4, 4, lambda tile: le16(tile, 6)),
    "NV15_4L4": tiled(4, 4, ten_bits_le),
    "MT2110T": mediatek(lambda part: [part[column::16] for column in range(16)]),
    "MT2110R": mediatek(lambda part: groups(part, 4)),
}
