"""Name the command's flags in messages that were written for Python."""

from tcore.common.wording import respell_keywords


def with_flags(text: str) -> str:
    def flag(keyword: str, value: str | None) -> str:
        name = f"--{keyword.replace('_', '-')}"
        return name if value in (None, "True") else f"{name} {value}"

    return respell_keywords(text, flag)
