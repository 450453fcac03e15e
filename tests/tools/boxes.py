"""Writes what FFmpeg's muxers cannot: boxes of MP4 and HEIF, SEI messages and ICC profiles."""

import struct


def box(kind, *parts):
    body = b"".join(parts)
    return struct.pack(">I4s", 8 + len(body), kind.encode()) + body


def full_box(kind, *parts, version=0, flags=0):
    return box(kind, bytes([version, 0, 0, flags]), *parts)


def nclx(primaries, transfer, matrix, full):
    return box("colr", b"nclx", struct.pack(">HHHB", primaries, transfer, matrix, full << 7))


def clap(whole, x, y, width, height):
    return box("clap", struct.pack(">4IiIiI", width, 1, height, 1, 2 * x + width - whole[0], 2, 2 * y + height - whole[1], 2))


def body_of(data, kind):
    start = data.rindex(kind.encode()) - 4
    return data[start + 8 : start + struct.unpack_from(">I", data, start)[0]]


def in_sample_entry(mp4, *boxes):
    """Adds boxes to the first track's description, in place of any of their kinds. The index must come after the frames."""
    data = bytearray(mp4)
    starts = [data.rindex(b"moov") - 4]
    for parent in (b"trak", b"mdia", b"minf", b"stbl", b"stsd"):
        starts.append(data.index(parent, starts[-1]) - 4)
    starts.append(starts[-1] + 16)
    first_child, end = starts[-1] + 86, starts[-1] + struct.unpack_from(">I", data, starts[-1])[0]
    for added in boxes:
        data[first_child:end] = data[first_child:end].replace(added[4:8], b"free")
    data[end:end] = b"".join(boxes)
    for start in starts:
        struct.pack_into(">I", data, start, struct.unpack_from(">I", data, start)[0] + sum(map(len, boxes)))
    return bytes(data)


def orientation_message(codec, quarters=0, across=0, down=0, persists=True, cancels=False):
    """A NAL unit that flips the picture and then turns it anticlockwise."""
    lasting = f"{persists:d}" if codec == "hevc" else ("010" if persists else "1") + "0"
    bits = "11" if cancels else f"0{across}{down}{quarters << 14:016b}{lasting}1"
    length = (len(bits) + 7) // 8
    return sei_unit(codec, 47, int(bits.ljust(8 * length, "0"), 2).to_bytes(length, "big"))


def sei_unit(codec, kind, payload):
    body = (bytes([kind, len(payload)]) + payload + b"\x80").replace(b"\0\0", b"\0\0\3")
    return b"\0\0\1" + (b"\x4e\x01" if codec == "hevc" else b"\x06") + body


def before_pictures(stream, codec, units):
    """Puts units[n] before the nth picture of a bare H.264 or HEVC stream."""
    parts, pictures = stream.split(b"\0\0\1"), 0
    result = parts[0]
    for unit in parts[1:]:
        starts_picture = unit[0] >> 1 < 22 and unit[2] >> 7 if codec == "hevc" else unit[0] & 31 in (1, 5) and unit[1] >> 7
        if starts_picture:
            result += units.get(pictures, b"")
            pictures += 1
        result += b"\0\0\1" + unit
    return result


def field_coded_h264(frames, key_interval):
    """32x32 with a picture for each field, as broadcasts have and x264 does not. Each field is flat, and has its own grey."""
    def number(value):
        return f"{value + 1:b}".zfill(2 * (value + 1).bit_length() - 1)

    def aligned(bits):
        return int(bits.ljust((len(bits) + 7) // 8 * 8, "0"), 2).to_bytes((len(bits) + 7) // 8, "big")

    sps = b"\0\0\0\1\x67\x4d\0\x1e" + aligned("11" + number(2) * 2 + "0" + number(1) + "1" + "00100" + "1")
    pps = b"\0\0\0\1\x68" + aligned("1100111000111000" + "1")
    stream, uncompressed = b"", number(25)
    for field in range(2 * frames):
        place = field // 2 % key_interval
        is_idr = place == 0 and field % 2 == 0
        header = f"1{number(7)}1{place:04b}1{field % 2}" + (number(field // 2) + "00" if is_idr else "0") + "1"
        samples = bytes([30 + field]) * 256 + b"\x80" * 128
        stream += (sps + pps + b"\0\0\0\1\x65" if is_idr else b"\0\0\0\1\x61") + aligned(header + uncompressed) + samples + aligned(uncompressed) + samples + b"\x80"
    return stream


# The X of red and green, adapted to D50.
PRIMARIES = {"srgb": (0.4361, 0.3851), "p3": (0.5151, 0.2920), "bt2020": (0.6734, 0.1656), "adobe": (0.6097, 0.2053)}


def icc_profile(primaries, name="", gamma=2.2, version=2):
    text = b"desc" + struct.pack(">II", 0, len(name) + 1) + name.encode() + b"\0"
    if version == 4:
        text = b"mluc" + struct.pack(">III4sII", 0, 1, 12, b"enUS", 2 * len(name), 28) + name.encode("utf-16-be")
    red, green = (b"XYZ " + struct.pack(">4i", 0, round(x * 65536), 0, 0) for x in PRIMARIES[primaries])
    tags = {b"desc": text, b"rXYZ": red, b"gXYZ": green, b"rTRC": b"curv" + struct.pack(">IIH", 0, 1, round(gamma * 256))}
    table, data = struct.pack(">I", len(tags)), b""
    for tag, value in tags.items():
        table += struct.pack(">4sII", tag, 132 + 12 * len(tags) + len(data), len(value))
        data += value.ljust((len(value) + 3) // 4 * 4, b"\0")
    return (struct.pack(">I", 128 + len(table + data)) + bytes(8) + b"mntrRGB XYZ ").ljust(128, b"\0") + table + data


def heif(tiles, tile_size, columns=1, size=None, properties=(), alpha=None, alpha_of_tiles=False):
    """A HEIC or AVIF image. Each tile, and the alpha, is an MP4 of one frame. `properties` are those of the whole picture."""
    is_av1 = b"av1C" in tiles[0]
    kind, setup, brand = (b"av01", "av1C", b"avif") if is_av1 else (b"hvc1", "hvcC", b"heic")
    size = size or tile_size
    colours = [added for added in properties if added[4:8] == b"colr"]

    def coded(mp4, its_size, *more):
        return kind, body_of(mp4, "mdat"), [box(setup, body_of(mp4, setup)), full_box("ispe", struct.pack(">II", *its_size)), *more]

    items, references = [coded(tiles[0], size, *properties)], b""
    if len(tiles) > 1:
        grid = struct.pack(">4BHH", 0, 0, len(tiles) // columns - 1, columns - 1, *size)
        items = [(b"grid", grid, [full_box("ispe", struct.pack(">II", *size)), *properties])] + [coded(tile, tile_size, *colours) for tile in tiles]
        references = box("dimg", struct.pack(f">{2 + len(tiles)}H", 1, len(tiles), *range(2, 2 + len(tiles))))
    if alpha:
        purpose = b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0" if is_av1 else b"urn:mpeg:hevc:2015:auxid:1\0"
        for owner in range(2, 2 + len(tiles)) if alpha_of_tiles else [1]:
            items.append(coded(alpha, tile_size if alpha_of_tiles else size, full_box("auxC", purpose)))
            references += box("auxl", struct.pack(">3H", len(items), 1, owner))

    def header(offset):
        places, names, boxes, links = b"", b"", [], b""
        for number, (its_kind, data, own) in enumerate(items, 1):
            places += struct.pack(">3HII", number, 0, 1, offset, len(data))
            offset += len(data)
            names += full_box("infe", struct.pack(">HH4sB", number, 0, its_kind, 0), version=2, flags=int(number > 1))  # The others are hidden.
            essential = [128 * (added[4:8] in (setup.encode(), b"clap", b"irot", b"imir")) for added in own]
            links += struct.pack(">HB", number, len(own)) + bytes(flag + len(boxes) + 1 + n for n, flag in enumerate(essential))
            boxes += own
        count = struct.pack(">H", len(items))
        return box("ftyp", brand, bytes(4), b"mif1", brand) + full_box(
            "meta", full_box("hdlr", bytes(4), b"pict", bytes(13)), full_box("pitm", b"\0\1"), full_box("iloc", b"\x44\0", count, places),
            full_box("iinf", count, names), full_box("iref", references) if references else b"",
            box("iprp", box("ipco", *boxes), full_box("ipma", b"\0\0", count, links)))

    return header(len(header(0)) + 8) + box("mdat", *(data for _, data, _ in items))
