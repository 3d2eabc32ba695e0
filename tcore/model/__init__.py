"""From a request to a result: `select`, `fit` and `factorize`, and a result's specification."""
