"""Runs compiled loops on as many threads as BLAS may use, so that one limit governs both."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def in_threads(work: Callable[[int], None], items: Sequence[int]) -> Iterator[int]:
    """Do the work for each item, and yield the items as they finish, in order."""
    count = min([len(items), *(library["num_threads"] for library in _blas().info())])
    if count <= 1:
        yield from (item for item, _ in zip(items, map(work, items), strict=True))
        return
    pool = ThreadPoolExecutor(count)
    try:
        yield from (item for item, _ in zip(items, pool.map(work, items), strict=True))
    finally:
        pool.shutdown(cancel_futures=True)
