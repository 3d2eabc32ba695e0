from .algebra.cur import check_tcur, sampling_probabilities, tcur, tdeim
from .algebra.products import bcirc, fold, tidentity, tprod, ttranspose, unfold
from .algebra.spectral import (
    frobenius_norm,
    multirank,
    spectral_norm,
    stable_rank,
    tinv,
    tpinv,
    tsvd,
    tubal_rank,
)
from .analysis.rank_paths import rank_path
from .apply.scan import rebuild_from_rows
from .apply.transform import transform
from .data.load import load
from .data.synthetic import synthesize
from .errors import InputError
from .experiments.differences import differences
from .experiments.stability import stability
from .experiments.sweeps import sweep
from .export.report.view import view
from .export.result_file import load_result, save_result
from .factors.result import Factorization
from .inputs.dataset import Dataset
from .model.api import factorize, fit, select
from .selection.ranks import suggest_ranks
from .selection.recorder import Step
from .selection.request import Selection
from .views.inspector.page import inspector
from .views.pair.page import compare
from .views.replay.page import replay
from .views.sweep.figure import plot_errors

__version__: str

__all__ = [
    "Dataset",
    "Factorization",
    "InputError",
    "Selection",
    "Step",
    "bcirc",
    "check_tcur",
    "compare",
    "differences",
    "factorize",
    "fit",
    "fold",
    "frobenius_norm",
    "inspector",
    "load",
    "load_result",
    "multirank",
    "plot_errors",
    "rank_path",
    "rebuild_from_rows",
    "replay",
    "sampling_probabilities",
    "save_result",
    "select",
    "spectral_norm",
    "stability",
    "stable_rank",
    "suggest_ranks",
    "sweep",
    "synthesize",
    "tcur",
    "tdeim",
    "tidentity",
    "tinv",
    "tpinv",
    "tprod",
    "transform",
    "tsvd",
    "ttranspose",
    "tubal_rank",
    "unfold",
    "view",
]
