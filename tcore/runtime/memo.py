"""Memos: ``memo(key, compute)`` returns ``compute()``, or what an earlier call gave for the key."""

from collections.abc import Callable, Hashable
from typing import Any, TypeAlias

Memo: TypeAlias = Callable[[Hashable, Callable[[], Any]], Any]


def new_memo(behind: Memo | None = None) -> Memo:
    """A memo that keeps every value while it lives. It asks ``behind`` for what it lacks."""
    kept: dict[Hashable, Any] = {}

    def memo(key: Hashable, compute: Callable[[], Any]) -> Any:
        if key not in kept:
            kept[key] = behind(key, compute) if behind else compute()
        return kept[key]

    return memo
