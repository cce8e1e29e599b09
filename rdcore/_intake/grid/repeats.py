"""The values that come twice in a column of a long file, found without a Python object for each."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from rdcore._intake import limits

_MOST_BYTES = 64  # of a value, counted from its end
_ODD = np.uint64(0x9E3779B97F4A7C15)


def text_array(values: Iterable[str], encoding: str = "utf-8") -> Any:
    """An Arrow array of these values. Building it from buffers spares the pandas import of `pa.array`."""
    encoded = [value.encode(encoding, "replace") for value in values]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.binary(), len(encoded), buffers)


def _hashes(array: Any) -> NDArray[np.uint64]:
    """A number for each value of a binary array, the same whatever its case and spaces."""
    _, starts, data = array.buffers()
    offsets = np.frombuffer(starts, np.int32)[array.offset : array.offset + len(array) + 1]
    codes = np.frombuffer(data or b"", np.uint8)
    lengths = np.diff(offsets)
    longest = int(lengths.max(initial=0))
    same_length = longest == lengths.min(initial=longest)
    hashes = np.zeros(len(array), np.uint64)
    for back in range(min(longest, _MOST_BYTES), 0, -1):
        if same_length:
            byte = codes[offsets[0] + longest - back : offsets[-1] : longest]
        else:
            byte = np.where(lengths >= back, codes[np.maximum(offsets[1:] - back, 0)], 0)
        counts = byte > ord(" ")
        np.multiply(hashes, _ODD, out=hashes, where=counts)
        np.add(hashes, byte | 0x20, out=hashes, where=counts)  # the bit makes a letter lower case
    return hashes


def _keys(array: Any) -> NDArray[Any]:
    if pa.types.is_binary(array.type):
        return _hashes(array)
    return np.frombuffer(array.buffers()[1], np.int64)[array.offset : array.offset + len(array)]


def repeated_values(arrays: Iterable[Any]) -> Iterator[str]:
    """A value for each that comes twice in the first rows of these binary or int64 arrays."""
    kept, rows = [], 0
    for array in filter(len, arrays):
        kept.append(array)
        rows += len(array)
        if rows >= limits.MAX_ROWS_CHECKED:
            break
    if not kept:
        return
    keys = np.concatenate(list(map(_keys, kept)))
    ordered = np.sort(keys)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(twice):
        return
    different, firsts = np.unique(keys, return_index=True)
    column = pa.chunked_array(kept)
    for row in firsts[np.isin(different, twice)]:
        value = column[int(row)].as_py() or b""
        yield value.decode(errors="replace").strip() if isinstance(value, bytes) else str(value)
