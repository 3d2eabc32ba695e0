"""A server whose solver waits for as long as a test wants. Run as a script, this is that server."""

import json
import sys
import threading
import time
from pathlib import Path

_ORDER = "hold.json"


class HeldServer:
    """The test's side. It talks to the server through files in the server's working folder."""

    def __init__(self, url, folder):
        self.url, self._folder = url, folder

    def hold(self, **values):
        """Holds each factorization whose arguments are among ``values``, as in ``r2=[4, 5]``.

        ``curves=[True]`` holds the error curves instead, and ``verdict=[True]`` the verdict.
        ``resample`` holds those runs of a stability check that have these seeds.
        """
        draft = self._folder / "draft.json"
        draft.write_text(json.dumps(values))
        draft.replace(self._folder / _ORDER)

    def release(self):
        (self._folder / _ORDER).unlink()

    def is_holding(self):
        return any(self._folder.glob("waiting-*"))


def _is_held(arguments):
    try:
        values = json.loads(Path(_ORDER).read_text())
    except FileNotFoundError:
        return False
    return all(arguments.get(name) in values[name] for name in values)


def _wait(arguments, progress):
    sign = Path(f"waiting-{threading.get_ident()}")
    try:
        while _is_held(arguments):
            sign.touch()
            # Slow work reports its progress, which is also how it is stopped.
            if progress:
                progress(0.001, "")
            time.sleep(0.05)
    finally:
        sign.unlink(missing_ok=True)


def _serve(script, _command, port, *flags):
    from streamlit.web.cli import main

    import tcore.model.api

    real_factorize = tcore.model.api.factorize

    def factorize(tensor, r1, r2, *arguments, **keywords):
        _wait({"r1": r1, "r2": r2, **keywords}, keywords.get("progress"))
        return real_factorize(tensor, r1, r2, *arguments, **keywords)

    tcore.model.api.factorize = factorize

    import tcore.analysis.result  # only now, so that it gets that `factorize`

    def rank_path(tensor, result, progress):
        _wait({"curves": True}, progress)
        return tcore.rank_path(tensor, result, progress=progress)

    tcore.analysis.result.rank_path = rank_path
    real_simple_fits = tcore.analysis.result.simple_fits

    def simple_fits(tensor, result, progress):
        _wait({"verdict": True}, progress)
        return real_simple_fits(tensor, result, progress)

    tcore.analysis.result.simple_fits = simple_fits

    from tcore.experiments.stability import Resample

    real_run = Resample.run

    def run(trial, progress, memo):
        _wait({"resample": trial.spec.seed}, progress)
        return real_run(trial, progress, memo)

    Resample.run = run
    main(["run", script, port.replace("--", "--server."), *flags])


if __name__ == "__main__":
    _serve(*sys.argv[1:])
