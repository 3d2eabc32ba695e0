"""`Verdict`: how far a result is ahead of simple ways to rebuild its data, if it is."""

from dataclasses import dataclass
from statistics import fmean, stdev
from typing import NamedTuple

from tcore.analysis.simple_picks import RANDOM_DRAWS, SAMPLED_IMAGES, has_choice
from tcore.common.wording import Phrase, score_gap, signed
from tcore.factors.result import Factorization


def _least_gap(score: float) -> float:
    """A gap to this score counts from 0.1 points; or, near an exact fit, from 1% of its error."""
    return min(max((100 - score) / 100, 0.01), 0.1)


class SimpleScores(NamedTuple):
    """Of simple picks on one axis, with the result's own on the other."""

    even: float
    draws: tuple[float, ...]

    @property
    def random(self) -> float:
        return fmean(self.draws)


@dataclass(frozen=True)
class Verdict:
    """``by_axis`` has None where no other picks could have been made."""

    score: float
    mean_score: float
    by_axis: tuple[SimpleScores | None, ...]
    pixels: bool
    is_estimated: bool

    @classmethod
    def of(
        cls, result: Factorization, mean_score: float, errors: list[list[float]], is_estimated: bool
    ) -> "Verdict":
        """For each axis, ``errors`` are those of the even picks and then of the random draws."""
        by_axis = []
        for axis, of_axis in enumerate(errors):
            even, *draws = (100 * (1 - error) for error in of_axis)
            by_axis.append(SimpleScores(even, tuple(draws)) if has_choice(result, axis) else None)
        return cls(result.score, mean_score, tuple(by_axis), result.pixels, is_estimated)

    @property
    def things(self) -> tuple[str, str]:
        return "key pixels" if self.pixels else "key rows", "representatives"

    def _against(self, baseline: str, scores: tuple[float, ...], unit: str = "") -> Phrase:
        """A lead over several draws must be twice their deviation, or luck could give it."""
        gap, least = score_gap(self.score, fmean(scores)), _least_gap(fmean(scores))
        if gap <= -least:
            return Phrase(f"{-gap:.2f}{unit} behind {baseline}", "doubt")
        if gap < least:
            return Phrase(f"no better than {baseline} ({signed(gap)})", "doubt")
        if len(scores) > 1 and gap < 2 * stdev(scores):
            return Phrase(f"not clearly ahead of {baseline} ({signed(gap)})", "doubt")
        return Phrase(f"{gap:.2f}{unit} ahead of {baseline}")

    def _of_axis(self, axis: int) -> list[Phrase]:
        things, scores = Phrase(self.things[axis], ("rows", "faces")[axis]), self.by_axis[axis]
        if scores is None:
            return [things, Phrase(" are all kept, so none was chosen")]
        even = self._against("evenly spaced ones", (scores.even,))
        random = self._against("random ones", scores.draws)
        return [things, Phrase(" are "), even, Phrase(" and "), random]

    def phrases(self, noun: str) -> list[Phrase]:
        """Two sentences. ``noun`` is what an image is called."""
        of_mean = self._against(f"the mean {noun}", (self.mean_score,), " points")
        ending = f": one average {noun} for all does at least as well" if of_mean.mark else ""
        opening = "On a sample, the " if self.is_estimated else "The "
        return [
            Phrase(f"The score of {self.score:.2f} is "),
            of_mean,
            Phrase(f"{ending}. {opening}"),
            *self._of_axis(0),
            Phrase("; the "),
            *self._of_axis(1),
            Phrase("."),
        ]

    def text(self, noun: str) -> str:
        return "".join(phrase.text for phrase in self.phrases(noun))

    @property
    def method_in_words(self) -> str:
        said = (
            "Simple picks replace those of one axis, and the result's own stay on the other. "
            f"Random ones are the mean of {RANDOM_DRAWS} draws."
        )
        sample = f" Their scores are estimated from the picks and {SAMPLED_IMAGES} other images."
        return said + sample if self.is_estimated else said

    def baselines(self, noun: str) -> dict[str, float]:
        """The scores that the words rest on, by name."""
        scores = {f"the mean {noun}": self.mean_score}
        for things, of_axis in zip(self.things, self.by_axis, strict=True):
            if of_axis is not None:
                scores[f"evenly spaced {things}"] = of_axis.even
                scores[f"random {things}"] = of_axis.random
        return scores
