"""Large arrays are stored deflated in the project file."""

import zlib

from windplanner.model.errors import InputError, require


def inflated(packed: bytes, most_bytes: int, damaged: str) -> bytes:
    """A damaged file cannot fill the memory. `damaged` is what the error then says."""
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(packed, most_bytes + 1)
    except zlib.error as error:
        raise InputError(damaged) from error
    require(stream.eof, damaged)
    return content
