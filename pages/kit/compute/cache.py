"""The caches that all visitors share, and a session's own for what is made from an upload.

Data is keyed by a digest of its whole tensor. `st.cache_data` only samples a large array, and so
could give one set's result for another.
"""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from pages.kit.compute.bounded import Cache
from pages.kit.compute.paging import PAGER
from pages.kit.compute.progress import wait_for, working
from pages.kit.session import state
from pages.kit.session.remembered import session
from pages.kit.session.settings import UPLOAD
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress

T = TypeVar("T")


DATA = Cache(256, wait_for)
RESULTS = Cache(160, wait_for)
ANALYSES = Cache(64, wait_for)  # the fits behind a curve are large, and would push the results out
DRAWN = Cache(48, wait_for)
RECORDS = Cache(16, wait_for)
_OWN_MEGABYTES = 48


def _unless_private(shared: Cache | None) -> Cache | None:
    """What is made from an upload holds its pictures, and so must end with the session."""
    if shared in (RESULTS, ANALYSES, DRAWN) and state.current().data == UPLOAD:
        computed = session().computed
        if computed.cache is None:
            computed.cache = Cache(_OWN_MEGABYTES, wait_for)
        return computed.cache
    return shared


def recall(kind: str, key: Hashable, shared: Cache | None = RESULTS) -> Any:
    held_key, value = session().computed.held.get(kind, (None, None))
    if held_key == key:
        return value
    shared = _unless_private(shared)
    return shared.get((kind, key)) if shared else None


def remember(
    kind: str, key: Hashable, compute: Callable[[], T], shared: Cache | None = RESULTS
) -> T:
    """Compute once. A session also holds its last value of each ``kind``, however large."""
    value: T = recall(kind, key, shared)
    if value is None:
        shared = _unless_private(shared)
        value = shared.once((kind, key), compute) if shared else compute()
    return hold(kind, key, value)


def worked_out(
    kind: str,
    key: Hashable,
    compute: Callable[[Progress], T],
    shared: Cache | None = RESULTS,
    title: str = "",
) -> T:
    """`remember`, for work that needs the solver and reports its progress."""

    def with_progress() -> T:
        with working(title, solves=True) as progress:
            return compute(progress)

    return remember(kind, key, with_progress, shared)


def hold(kind: str, key: Hashable, value: T) -> T:
    session().computed.held[kind] = key, value
    PAGER.use(value)
    return value


def memo(shared: Cache = RESULTS) -> Memo:
    """For the steps that several runs have in common. It also works outside the page's run."""
    return (_unless_private(shared) or shared).once
