"""The one place where input files are decoded."""

import codecs
import json
import os
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import limits
from .errors import InputError, brief

PathLike = str | os.PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
BLOCK_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Puts the file's name in front of any complaint about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def read_text(path: PathLike) -> str:
    """The text of a file in any common encoding, with its line ends made into newlines."""
    with open(path, "rb") as file:
        limits.enforce(os.fstat(file.fileno()).st_size, limits.FILE_BYTES, "the file's size in bytes")
        data = file.read(limits.FILE_BYTES + 1)
    limits.enforce(len(data), limits.FILE_BYTES, "the file's size in bytes")
    text = _decode(data, path).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a"))
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))}: a NUL byte; this is not a text file")
    return text


def _decode(data: bytes, path: PathLike) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", head)
    if encoding is None and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"line 1: unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"the text is not valid {encoding}: {error}") from None
    text = data.decode("utf-8", "surrogateescape")
    line = line_at(text, next(re.finditer("[\udc80-\udcff]", text)).start())
    warnings.warn(
        f"{os.fspath(path)}: line {line} is not UTF-8; such bytes are read as Windows-1252", stacklevel=2
    )
    return text.translate(
        {0xDC00 + b: bytes([b]).decode("cp1252", "backslashreplace") for b in range(128, 256)}
    )


def check_words(text: str) -> None:
    """Refuses at a glance text that would take long to read a token at a time."""
    data = np.frombuffer(text.encode("ascii", "replace"), np.uint8)
    letters = (data > ord("/")) & (data != ord("<")) & (data != ord("[")) & (data != ord("]"))
    words = max(int(np.count_nonzero(letters[1:] > letters[:-1])), text.count("\n"))
    limits.enforce(words, limits.FILE_VALUES, "the number of words or lines")


def check_json_size(text: str) -> None:
    """Refuses JSON that is too deep, or would take too much memory once parsed."""
    limits.enforce(max(text.count(","), text.count('"') // 4), limits.FILE_VALUES, "the number of values")
    bare = np.frombuffer(re.sub(_STRING, "", text).encode("ascii", "ignore"), np.uint8) | 32
    opens = bare[(bare == ord("{")) | (bare == ord("}"))] == ord("{")  # the same bit turns [ into {
    limits.enforce(int(opens.sum()), limits.FILE_CONTAINERS, "the number of lists and objects")
    depth = np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int32).max(initial=0)
    limits.enforce(int(depth), limits.NESTING, "the depth of nesting")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if result.setdefault(key, value) != value:
            raise InputError(f"the key {brief(key)} appears twice with different values")
    return result


def _blank(match: re.Match[str]) -> str:
    return match[0] if match[0].startswith('"') else "\n" * match[0].count("\n")


def _relaxed(text: str) -> str:
    """Without comments, a title or trailing commas, but with every line in its place."""
    text = re.sub(rf"{_STRING}|(?:#|//).*|{BLOCK_COMMENT}|\xa0", _blank, text)
    text = re.sub(r'\A(?:[^\n{\["]*+\n)++(?=\s*[{\[])', _blank, text)
    return re.sub(rf"{_STRING}|,(?=\s*+[\]}}])", _blank, text)


def looks_like_json(text: str) -> bool:
    return re.search(r'^[ \t]*\{\s*+"', text[:4096], re.MULTILINE) is not None


def parse_json(text: str) -> Any:
    for attempt in (str, _relaxed):
        text = attempt(text)
        check_json_size(text)
        try:
            return json.loads(text, object_pairs_hook=_unique)
        except json.JSONDecodeError as error:
            complaint = f"line {error.lineno}: not valid JSON: {error.msg}"
        except InputError:
            raise
        except (ValueError, RecursionError):
            complaint = "not valid JSON: a number is too long, or the brackets do not match"
    raise InputError(complaint)


def field(record: Any, key: str, kind: type, where: str) -> Any:
    """A member of a JSON object, of the expected kind."""
    if not isinstance(record, dict):
        raise InputError(f"{where} must be an object, not {brief(record)}")
    if key not in record:
        raise InputError(f'{where} has no "{key}"')
    if not isinstance(record[key], kind):
        noun = {list: "a list", dict: "an object", str: "a string", int: "a whole number"}[kind]
        raise InputError(f'"{key}" in {where} must be {noun}, not {brief(record[key])}')
    return record[key]
