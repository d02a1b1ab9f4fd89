"""Runs a command, and turns its outcome into output and an exit status."""

import json
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from typing import Any

import pacnc

from .arguments import parser
from .printing import Answer, printable

_STATUS: list[tuple[type[BaseException], int]] = [
    (pacnc.NoSolutionError, 1),
    (pacnc.UndecidedError, 3),
    (KeyboardInterrupt, 130),
    (ValueError, 2),
    (OSError, 2),
    (ModuleNotFoundError, 2),
    (MemoryError, 2),
]


def _explain(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "out of memory"
    return str(error) or "interrupted"


def _say(text: str, stream: Any) -> None:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are cleaned up
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_: _say(printable(f"pacnc: note: {message}"), sys.stderr)
        try:
            arguments = parser().parse_args(words)
            pacnc.backend()
            answer: Answer = arguments.command(arguments)
        except tuple(kind for kind, _ in _STATUS) as error:
            _say(printable(f"pacnc: {_explain(error)}"), sys.stderr)
            record: dict[str, Any] = {"error": _explain(error)} | (
                {"valid": False} if "verify" in words[:1] else {}
            )
            answer = Answer(record, [], next(status for kind, status in _STATUS if isinstance(error, kind)))
    try:
        if "--json" in words:
            _say(json.dumps(answer.record, default=os.fspath), sys.stdout)
        elif answer.lines:
            _say("\n".join(map(printable, answer.lines)), sys.stdout)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return answer.status
