"""For programs written against 0.1. New code takes these from `tcore.drawing.look`."""

from tcore.drawing.look import FACE_COLOUR, ROW_COLOUR, Look, png_bytes

__all__ = ["FACE_COLOUR", "ROW_COLOUR", "Look", "png_bytes"]
