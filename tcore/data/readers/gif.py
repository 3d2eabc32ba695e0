"""Check that a GIF is whole. Pillow takes one that is cut short for one with fewer frames."""

_IMAGE, _EXTENSION, _TRAILER = b",", b"!", b";"


def check_whole(content: bytes) -> None:
    """Walk the blocks up to the trailer. Some programs write none after a single image."""
    place, images = 13 + _palette_bytes(content[10:11]), 0
    while (kind := content[place : place + 1]) != _TRAILER:
        if not kind:
            if place == len(content) and images == 1 and b"NETSCAPE" not in content[:1000]:
                return
            raise ValueError("it ends before its last frame")
        place += 1
        if kind == _IMAGE:
            place += 10 + _palette_bytes(content[place + 8 : place + 9])
            images += 1
        elif kind == _EXTENSION:
            place += 1
        else:  # padding, which Pillow skips too
            continue
        while place < len(content) and content[place]:
            place += content[place] + 1
        place += 1


def _palette_bytes(flags: bytes) -> int:
    return 3 << ((flags[0] & 7) + 1) if flags and flags[0] & 0x80 else 0
