"""Reading text as people save it, and writing it so that a crash leaves no half of a file."""

from __future__ import annotations

import codecs
import errno
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

MAX_SIZE = 2**28  # bytes of any file that is read

# The mark of little-endian UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: str) -> bytes:
    """Return the content of a file. One that is too large is refused before it is read."""
    with open(os.path.expanduser(path), "rb") as file:
        small = os.fstat(file.fileno()).st_size <= MAX_SIZE
        if small and len(data := file.read(MAX_SIZE + 1)) <= MAX_SIZE:  # a pipe has no size
            return data
    raise ValueError(f"{path} is larger than the limit of {MAX_SIZE >> 20} MiB")


def read_text(path: str) -> str:
    """Return the text of a file, in whatever encoding :func:`decode` finds."""
    data = read_bytes(path)
    try:
        return decode(data)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def check_outputs(
    outputs: Mapping[str, str | None], inputs: Mapping[str, str | None], in_place: bool = False
) -> None:
    """Raise unless each output can be written, and is no other file named. Keys are for errors."""
    taken = {_identity(path): what for what, path in inputs.items() if path}
    for what, path in outputs.items():
        if path is None:
            continue
        name = os.path.expanduser(path)
        if not os.path.basename(name) or os.path.isdir(name):
            raise ValueError(f"{what} needs the name of a file, not the directory {path!r}")
        if os.path.exists(name) and not os.path.isfile(name):
            continue  # a pipe or a device
        if (other := taken.setdefault(_identity(path), what)) != what:
            raise ValueError(f"{what} and {other} are the same file, {path}: choose another name")
        if os.path.exists(name) and not os.access(name, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES), path)
        try:
            with suppress(FileNotFoundError):
                os.stat(name)  # a name that is too long, or a loop of links
            if not (in_place and os.path.exists(name)):
                draft = _draft(Path(os.path.realpath(name)))
                draft.touch(exist_ok=False)
                draft.unlink()
        except OSError as error:
            raise OSError(error.errno, error.strerror, path) from None


def _identity(path: str) -> object:
    """Return what all spellings of a path, and all links to its file, have in common."""
    name = os.path.realpath(os.path.expanduser(path))
    try:
        status = os.stat(name)
    except OSError:
        return name
    return status.st_dev, status.st_ino


def _draft(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{token_hex(6)}.tmp")


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """
    Write ``text`` in UTF-8, so that ``path`` holds either its old content or all of the new.

    A link is followed and a file keeps its permissions. A pipe or a device is written in place.
    """
    data, name = text.encode(), Path(os.path.expanduser(path))
    if name.exists() and not name.is_file():
        try:
            name.write_bytes(data)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        return
    target = Path(os.path.realpath(name))
    draft = _draft(target)
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def decode(data: bytes) -> str:
    r"""
    Return the text of a file, with no byte-order mark and with ``\n`` at the ends of lines.

    UTF-8, UTF-16 and UTF-32 are recognised with or without a mark. Other bytes are read as
    Windows-1252; every legacy code page in common use agrees with it on digits and operators.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or error.reason == "unexpected end of data" and error.end - error.start > 1:
            raise ValueError(
                f"the file is not valid {error.encoding.upper()} at byte {error.start}: it is "
                "damaged or cut short; save it again as UTF-8"
            ) from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("the file is not text: save it as plain text in UTF-8")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _wide(data: bytes) -> str | None:
    """Tell UTF-16 and UTF-32 by the places of the zero bytes, which narrow text does not have."""
    head = data[:4096]
    if 0 not in head:
        return None
    if len(head) >= 4 and not any(head[3::4]) and 2 * head[2::4].count(0) > len(head[2::4]):
        return "utf-32-le"
    if len(head) >= 4 and not any(head[0::4]) and 2 * head[1::4].count(0) > len(head[1::4]):
        return "utf-32-be"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 8 * abs(even - odd) < len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
