"""The exercise: pick faces, and then rows, and see where the picks rank among all choices."""

from tcore.common.wording import all_of
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import exercise
from tcore.views.course.experiments.exercise import PICKS, SEEDS, SLICES
from tcore.views.course.figures.figure import Figure, choice, levels

_METHODS = {
    "CoS-NTF": ("cos-ntf", 1),
    f"t-CUR-DEIM, median of {SEEDS} draws": ("tcur-uniform", SEEDS),
    "greedy": ("greedy", 1),
}


def _picking(axis: int, name: str) -> Figure:
    """The address holds the student's picks under ``name``."""
    tensor = exercise.busts(axis)
    choices = exercise.every_choice(tensor, axis)
    complete = [picks for picks in choices if len(picks) == PICKS]
    ranked = sorted(complete, key=lambda picks: -choices[picks].score)
    rivals = {}
    for label, (method, seeds) in _METHODS.items():
        rivals[label] = choices[exercise.picks_of(method, tensor, axis, choices, seeds)].score
    rivals["random picks, median"] = choices[ranked[len(ranked) // 2]].score
    by_picks = {}
    for picks, fitted in choices.items():
        weights = fitted.weights.round(3).tolist()
        by_picks[",".join(map(str, picks))] = {"score": fitted.score, "weights": weights}
    scene = {
        "name": name,
        "noun": "face" if axis else "row",
        "picks": PICKS,
        "images": levels(tensor.transpose(1, 0, 2).reshape(SLICES, -1)),
        "grid": tensor.shape[::-2],
        "choices": by_picks,
        "rivals": rivals,
    }
    best = f"{all_of(list(map(str, ranked[0])))}, which score {choices[ranked[0]].score:.2f}"
    return Figure("exercise", scene, {"best": best, "ways": len(ranked)})


def pick_for_yourself(progress: Progress) -> Figure:
    faces = _picking(1, "my_faces")
    progress(0.5, "Trying every choice of rows")
    rows = _picking(0, "my_rows")
    return choice(
        "view",
        "Pick",
        {"faces": ("Representatives", faces), "rows": ("Key rows", rows)},
        "faces",
        n=SLICES,
        r=PICKS,
        ways=faces.numbers["ways"],
        best_faces=faces.numbers["best"],
        best_rows=rows.numbers["best"],
    )
