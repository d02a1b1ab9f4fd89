"""The executor behind --scheduler."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from .._support.extras import require


@contextmanager
def executor_at(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    with require("distributed", "dask").Client(address, timeout=15, set_as_default=False) as client:
        yield client.get_executor(pure=False)
