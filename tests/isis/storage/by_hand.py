"""Write master files from the manual's description, sharing no code with the product."""

import struct

# The leader and a directory entry.
SHAPES = {
    "packed": ("lhlHHHH", "HHH"),
    "aligned": ("lh2xlHHHH", "HHH"),
    "ffi-packed": ("lllHLHH", "HLL"),
    "ffi-aligned": ("lllH2xLHH", "H2xLL"),
}


def write_master(path, versions, shape="packed", order="<", shift=0, stale=()):
    """Each version is (mfn, fields, options); options may hold deleted, locked, flags and erased."""
    leader, entry = (struct.Struct(order + codes) for codes in SHAPES[shape])
    master, pointers, end = bytearray(64), {}, 64
    for number, (mfn, fields, options) in enumerate([*versions, *stale]):
        if len(master) % 512 > 512 - leader.size + 4:
            master += bytes(-len(master) % 512)
        base, data = leader.size + entry.size * len(fields), b"".join(text for _, text in fields)
        length = base + len(data) + -(base + len(data)) % max(2, 1 << shift)
        pointer = (len(master) // 512 + 1) * 2048 + len(master) % 512 + options.get("flags", 0)
        signed = -length if options.get("locked") else length
        record = leader.pack(mfn, signed, 0, 0, base, len(fields), options.get("deleted", 0))
        for place, (tag, text) in enumerate(fields):
            record += entry.pack(tag, sum(len(before) for _, before in fields[:place]), len(text))
        master += (record + data).ljust(length)
        if number < len(versions):
            end = len(master)
            pointers[mfn] = -2048 if options.get("erased") else -pointer if options.get("deleted") else pointer
    next_mfn = max(pointers, default=0) + 1
    master[:16] = struct.pack(order + "lllHH", 0, next_mfn, end // 512 + 1, end % 512 + 1, shift << 8)
    path.with_suffix(".mst").write_bytes(master + bytes(512 - len(master) % 512))
    blocks = max(1, -(-(next_mfn - 1) // 127))
    with path.with_suffix(".XRF").open("wb") as xrf:
        for block in range(blocks):
            words = [pointers.get(block * 127 + slot, 0) >> shift for slot in range(1, 128)]
            xrf.write(struct.pack(order + "128l", -blocks if block == blocks - 1 else block + 1, *words))
    return path.with_suffix(".mst")
