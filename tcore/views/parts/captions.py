"""A result in words: its name, its caption, and its figures as they are printed."""

from dataclasses import replace

from tcore.factors.result import Factorization
from tcore.inputs.constraints import AllConstraints
from tcore.model.spec import ByMethod, spec_of
from tcore.selection.methods import METHODS, picked_by


def percent(share: float) -> str:
    """One decimal, or two significant digits for a small share that is more than rounding."""
    return f"{100 * share:.2g}%" if 1e-13 < share < 1e-3 else f"{100 * share:.1f}%"


def describe_constraints(constraints: AllConstraints, row: str = "row", noun: str = "image") -> str:
    """A sentence for each kind that is set."""
    lists = constraints.in_words(row, noun)
    on_picks = [f"{title.capitalize()}: {text}." for title, text in lists.items()]
    return " ".join([*constraints.fitting.sentences(), *on_picks])


def _options(spec: ByMethod) -> list[str]:
    """A phrase for each of the method's options that has a value."""
    phrases = []
    for option in spec.entry.options:
        value = spec.options.get(option.name)
        if value is not None:
            phrases.append(f"{option.label[0].lower()}{option.label[1:]} {value:g}")
    return phrases


def _settings(result: Factorization, noun: str) -> list[str]:
    """A phrase for each unusual thing that decides a result, but its method and its ranks."""
    spec = spec_of(result)
    phrases = []
    if isinstance(spec, ByMethod):
        if spec.entry.uses_seed(result.shape, spec.options):
            phrases.append(f"seed {spec.seed}")
        usual = _options(replace(spec, options=spec.entry.settle({})))
        phrases += [option for option in _options(spec) if option not in usual]
    phrases += spec.fitting.phrases()
    limits = spec.constraints.in_words("pixel" if spec.pixels else "row", noun, most_letters=30)
    return phrases + [f"{text} {title.lower()}" for title, text in limits.items()]


def short_name(result: Factorization) -> str:
    """The method and the ranks."""
    method = result.method or "Hand picks"
    label = METHODS[method].label if method in METHODS else method
    return f"{label} {result.core.shape[:2]}"


def full_name(result: Factorization, noun: str) -> str:
    return ", ".join([short_name(result), *_settings(result, noun)])


def names_apart(a: Factorization, b: Factorization, noun: str) -> list[str]:
    """Each one's method and ranks, and those of its settings that the other lacks."""

    def name(result: Factorization, other: Factorization) -> str:
        others = _settings(other, noun)
        own = [phrase for phrase in _settings(result, noun) if phrase not in others]
        return ", ".join([short_name(result), *own])

    return [name(a, b), name(b, a)]


def caption(result: Factorization, noun: str) -> str:
    """A result's specification in words."""
    spec = spec_of(result)
    made = [picked_by(result.method)]
    if isinstance(spec, ByMethod):
        made += [f"seed {spec.seed}", *_options(spec)]
    limits = describe_constraints(result.constraints, "pixel" if spec.pixels else "row", noun)
    core = spec.fitting.core_in_words()
    return f"Picks {', '.join(made)}. Ranks {spec.ranks}. Core {core}. {limits}".rstrip()
