"""scikit-learn estimators. Samples are rows of X: images flattened row by row."""

from __future__ import annotations

import warnings
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tcore.algebra.products import tidentity
from tcore.apply.cones import Cones
from tcore.apply.transform import Transformed, transform
from tcore.common.arrays import Floats
from tcore.errors import InputError
from tcore.inputs.checks import as_integer, as_size, is_rounding
from tcore.inputs.fitting import Fitting
from tcore.model.api import factorize
from tcore.selection.methods import MethodLike, method_named

try:
    from sklearn.base import (
        BaseEstimator,
        ClassifierMixin,
        ClassNamePrefixFeaturesOutMixin,
        TransformerMixin,
    )
    from sklearn.utils import check_random_state
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import (
        check_array,
        check_is_fitted,
        check_non_negative,
        validate_data,
    )
except ImportError as error:
    raise ImportError(
        "tcore.estimators needs scikit-learn 1.6 or later: pip install scikit-learn"
    ) from error

__all__ = ["CoseparableNTF", "NearestCone"]

Shape = tuple[int, int]


def _as_tensor(samples: Floats, image_shape: Shape | None) -> Floats:
    if is_rounding(samples.min(), samples.max(), samples.dtype):
        samples = np.maximum(samples, 0)
    check_non_negative(samples, "tcore")
    features = samples.shape[1]
    m, p = (features, 1) if image_shape is None else as_size(image_shape, "image_shape")
    if m * p != features:
        raise InputError(
            f"image_shape={image_shape} has {m * p} pixels, but X has {features} features. Give "
            "the (height, width) of the images before they were flattened."
        )
    return np.ascontiguousarray(samples.reshape(-1, m, p).transpose(1, 0, 2))


def _seed(random_state: Any) -> int:
    """A whole number is tcore's own seed, so that `factorize` gives the same picks."""
    if isinstance(random_state, int | np.integer):
        return int(random_state)
    return int(check_random_state(random_state).randint(2**31))


def _at_most(rank: int, name: str, most: int) -> int:
    if as_integer(rank, name, 1) > most:
        warnings.warn(f"{name} was lowered from {rank} to {most}, all that X has.", stacklevel=3)
    return min(int(rank), most)


class CoseparableNTF(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """Images as nonnegative weights on ``r2`` representatives, of which ``r1`` rows are kept.

    Each row of X is a nonnegative image, flattened row by row. Feature ``a * p + s`` of the output
    is the weight of representative a, shifted s pixels to the right. A matrix method has no
    shifts, and so gives r2 features.

    Parameters
    ----------
    r1, r2 : int, default 8 and 12
        The numbers of key rows and of representatives. A rank above what X has is lowered, with a
        warning.
    image_shape : (int, int), optional
        The (m, p) of the images before they were flattened. Without it p is 1, so nothing shifts.
    method : str or callable, default "greedy"
        How to pick. `tcore.select` lists the methods.
    pin_core : bool, default True
        As in `tcore.fit`.
    options : dict, optional
        The method's own.
    random_state : int, RandomState or None, default 0
        A whole number is the ``seed`` of `tcore.select`.
    max_shift : int, optional
        The largest shift, in pixels either way. The default allows all.
    max_terms : int, optional
        The most positive weights of an image. The default sets no limit.

    Attributes
    ----------
    components_ : ndarray, shape (r2 p, m p)
        ``weights @ components_`` is ``inverse_transform(weights)``, for nonnegative weights.
    result_ : Factorization
        The fitted factorization.
    n_features_in_ : int
        m p.

    Notes
    -----
    The model is the paper's Definition 3.1. The paper does not apply it to new images.

    Examples
    --------
    >>> import tcore
    >>> from tcore.estimators import CoseparableNTF
    >>> X = tcore.load("sample", limit=20).tensor.transpose(1, 0, 2).reshape(20, -1)
    >>> model = CoseparableNTF(4, 3, image_shape=(25, 25)).fit(X)
    >>> model.transform(X).shape, model.components_.shape
    ((20, 75), (75, 625))
    """

    def __init__(
        self,
        r1: int = 8,
        r2: int = 12,
        image_shape: Shape | None = None,
        *,
        method: MethodLike = "greedy",
        pin_core: bool = True,
        options: dict[str, Any] | None = None,
        random_state: Any = 0,
        max_shift: int | None = None,
        max_terms: int | None = None,
    ) -> None:
        self.r1, self.r2, self.image_shape = r1, r2, image_shape
        self.method, self.pin_core, self.options = method, pin_core, options
        self.random_state, self.max_shift, self.max_terms = random_state, max_shift, max_terms

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Factorize X, of shape (n_samples, m p), and return the estimator. ``y`` is ignored."""
        tensor = _as_tensor(validate_data(self, X, dtype=np.float64), self.image_shape)
        m, n, p = tensor.shape
        r1 = _at_most(self.r1, "r1", m * p if method_named(self.method).pixels else m)
        r2, seed = _at_most(self.r2, "r2", n), _seed(self.random_state)
        self.result_ = factorize(
            tensor,
            r1,
            r2,
            self.method,
            seed,
            self.pin_core,
            max_shift=self.max_shift,
            max_terms=self.max_terms,
            **(self.options or {}),
        )
        self._n_features_out = self.result_.core[0].size
        return self

    @property
    def components_(self) -> Floats:
        """The image that each feature weighs, flattened. It is built anew on each access."""
        check_is_fitted(self)
        _, r2, shifts = self.result_.core.shape
        images = self.result_.rebuild(tidentity(r2, shifts)).transpose(1, 0, 2)
        components = np.empty((r2, shifts, *images.shape[1:]))
        for shift in range(shifts):
            components[:, shift] = np.roll(images, shift, axis=2)
        return components.reshape(r2 * shifts, -1)

    def __dir__(self) -> list[str]:
        # scikit-learn reads every listed attribute to show a model in a notebook, and the
        # components of large images take gigabytes.
        names = (name for name in object.__dir__(self) if name != "components_")
        return [name for name in names if hasattr(self, name)]

    def _transformed(self, X: ArrayLike) -> Transformed:
        check_is_fitted(self)
        samples = validate_data(self, X, dtype=np.float64, reset=False)
        return transform(self.result_, _as_tensor(samples, self.result_.shape[::2]))

    def transform(self, X: ArrayLike) -> Floats:
        """The best nonnegative weights, (n_samples, r2 p), of X, (n_samples, m p)."""
        right = self._transformed(X).right
        return right.transpose(1, 0, 2).reshape(right.shape[1], -1)

    def score(self, X: ArrayLike, y: object = None) -> float:
        """100 × (1 − the relative error) of X, rebuilt. Higher is better. ``y`` is ignored."""
        return self._transformed(X).score

    def inverse_transform(self, X: ArrayLike) -> Floats:
        """The images, (n_samples, m p), that the weights X, (n_samples, r2 p), rebuild."""
        check_is_fitted(self)
        weights, result = check_array(X, dtype=np.float64), self.result_
        if weights.shape[1] != self._n_features_out:
            raise InputError(
                f"X has {weights.shape[1]} features, but transform gives {self._n_features_out}. "
                "Pass what it returned."
            )
        right = weights.reshape(len(weights), len(result.cols), -1).transpose(1, 0, 2)
        return result.rebuild(right).transpose(1, 0, 2).reshape(len(weights), -1)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        return tags


class NearestCone(ClassifierMixin, BaseEstimator):
    """Keep ``per_class`` images of each class, and predict the class whose cone is nearest.

    Each row of X is a nonnegative image, flattened row by row. A cone holds all nonnegative sums
    of the kept images and of their sideways shifts.

    Parameters
    ----------
    per_class : int, default 3
        How many images each class keeps, at most.
    image_shape : (int, int), optional
        The (m, p) of the images before they were flattened. Without it p is 1, so nothing shifts.
    method : str or callable, default "greedy"
        How to pick. `tcore.select` lists the methods.
    random_state : int, RandomState or None, default 0
        A whole number is the ``seed`` of `tcore.select`.
    max_shift : int, optional
        The largest shift, in pixels either way. The default allows all.
    max_terms : int, optional
        The most positive weights of an image. The default sets no limit.

    Attributes
    ----------
    classes_ : ndarray, shape (n_classes,)
    representatives_ : list of ndarray
        For each of ``classes_``, the rows of X that it keeps.
    n_features_in_ : int
        m p.

    Notes
    -----
    This is not in the paper.

    Examples
    --------
    >>> from tcore.estimators import NearestCone
    >>> model = NearestCone(image_shape=(1, 4)).fit([[1, 1, 0, 0], [1, 0, 1, 0]], ["bar", "dots"])
    >>> model.predict([[0, 5, 5, 0], [0, 2, 0, 2]]).tolist()
    ['bar', 'dots']
    """

    def __init__(
        self,
        per_class: int = 3,
        image_shape: Shape | None = None,
        *,
        method: MethodLike = "greedy",
        random_state: Any = 0,
        max_shift: int | None = None,
        max_terms: int | None = None,
    ) -> None:
        self.per_class, self.image_shape = per_class, image_shape
        self.method, self.random_state = method, random_state
        self.max_shift, self.max_terms = max_shift, max_terms

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Pick from X, of shape (n_samples, m p), for each class in y. Return the estimator."""
        samples, labels = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(labels)
        tensor = _as_tensor(samples, self.image_shape)
        count = as_integer(self.per_class, "per_class", 1)
        fitting = Fitting.checked(max_shift=self.max_shift, max_terms=self.max_terms)
        seed = _seed(self.random_state)
        self.cones_ = Cones.of(tensor, labels, count, self.method, seed, fitting=fitting)
        self.classes_, self.representatives_ = self.cones_.classes, self.cones_.picks
        return self

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The class of the nearest cone, for each row of X, of shape (n_samples, m p)."""
        check_is_fitted(self)
        samples = validate_data(self, X, dtype=np.float64, reset=False)
        m, _, p = self.cones_.images[0].shape
        return self.cones_.predict(_as_tensor(samples, (m, p)))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        tags.classifier_tags.poor_score = True  # a cone ignores scale, which tells blobs apart
        return tags
