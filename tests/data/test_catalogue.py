import hashlib
import os
import shutil
import socket
import ssl
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import requests

from tcore.data import catalogue, download
from tcore.data.catalogue import CATALOGUE, is_at_hand, is_paper_tensor_at_hand, load_paper_tensor
from tcore.data.load import load
from tcore.errors import InputError


@pytest.fixture
def content(faces, encode):
    return encode.zip([(f"s{i // 4}/{i}.png", encode.image(face)) for i, face in enumerate(faces)])


@pytest.fixture
def publish(content, monkeypatch):
    """Point ORL at paths of a server on loopback; returns the list of paths asked for."""
    asked = []
    monkeypatch.setattr(download, "PAUSES", (0, 0.01, 0.01))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if self.path == "/silent":
                self.rfile.read()  # until the client gives up, and closes the connection
                return
            status = {"/missing": 404, "/busy": 503 if len(asked) < 3 else 200}
            self.send_response(status.get(self.path, 200))
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(
                {"/cut": content[:99], "/wrong": content[::-1]}.get(self.path, content)
            )

        def log_message(self, *arguments):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()

    def at(*paths):
        urls = tuple(f"http://127.0.0.1:{server.server_port}/{path}" for path in paths)
        remote = download.Remote(("faces.zip",), urls, hashlib.sha256(content).hexdigest())
        monkeypatch.setitem(CATALOGUE, "orl", replace(CATALOGUE["orl"], remote=remote))
        return asked

    yield at
    server.shutdown()
    server.server_close()


def test_sample_needs_no_download():
    data = load("sample")
    assert data.tensor.shape == (25, 100, 25)
    assert 0 <= data.tensor.min() < data.tensor.max() <= 1
    assert is_at_hand("sample")
    assert not is_paper_tensor_at_hand("sample")
    for name in ("sample", "unknown", []):
        with pytest.raises(InputError):
            load_paper_tensor(name)


def test_fetched_once_even_by_several_threads(publish, faces, assert_holds):
    asked = publish("good")
    assert not is_at_hand("orl")
    with ThreadPoolExecutor(4) as pool:
        for data in pool.map(load, ["orl"] * 4):
            assert_holds(data, faces)
            assert data.credit == CATALOGUE["orl"].credit
    assert asked == ["/good"]
    assert is_at_hand("orl")


@pytest.mark.parametrize("fault", ["missing", "cut", "wrong", "silent"])
def test_a_failure_explains_and_a_mirror_helps(publish, faces, assert_holds, monkeypatch, fault):
    with monkeypatch.context() as patch:
        patch.setattr(download, "READ_TIMEOUT_SECONDS", 0.2)
        publish(fault)
        with pytest.raises(InputError, match=f"/{fault} .*TCORE_DATA") as failure:
            load("orl")
    assert str(download.cache_folder()) in str(failure.value)
    assert not list(download.cache_folder().iterdir())
    publish(fault, "good")
    get = requests.get

    def impatient_with_silence(url, **options):
        return get(url, **options | ({"timeout": 0.2} if url.endswith("silent") else {}))

    monkeypatch.setattr(requests, "get", impatient_with_silence)
    assert_holds(load("orl"), faces)


def test_only_a_passing_failure_is_tried_again(publish, faces, assert_holds):
    asked = publish("busy")
    assert_holds(load("orl"), faces)
    assert asked == ["/busy"] * 3
    (download.cache_folder() / "faces.zip").unlink()
    asked.clear()
    publish("missing", "cut", "wrong")
    with pytest.raises(InputError):
        load("orl")
    assert asked == ["/missing", "/cut", "/wrong", "/cut", "/cut"]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_unknown_certificate_is_named(tmp_path, monkeypatch):
    pem = tmp_path / "own.pem"
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout own.key -out own.pem"
    )
    subprocess.run(request.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, tmp_path / "own.key")
    with ThreadingHTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.handle_request, daemon=True).start()
        remote = download.Remote(("a.zip",), (f"https://127.0.0.1:{server.server_port}/a",), "0")
        with pytest.raises(InputError, match=r"certificate.*REQUESTS_CA_BUNDLE"):
            download.fetch(remote)


def test_a_mistyped_path_of_certificates_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "absent.pem"))
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"https://127.0.0.1:{server.getsockname()[1]}/a"
        with pytest.raises(InputError, match=r"absent\.pem.*REQUESTS_CA_BUNDLE"):
            download.fetch(download.Remote(("a.zip",), (url,), "0"))


def test_cancelling_leaves_nothing(publish):
    def cancel(fraction, message):
        if fraction > 0:
            raise OSError("cancelled")

    publish("good")
    with pytest.raises(OSError, match="cancelled"):
        load("orl", progress=cancel)
    assert not list(download.cache_folder().iterdir())


def test_data_folders_come_first_and_are_checked(publish, content, tmp_path, monkeypatch):
    asked = publish("missing")
    path = tmp_path / "data" / "a" / "b" / "faces.zip"
    path.parent.mkdir(parents=True)
    monkeypatch.setenv("TCORE_DATA", f"{tmp_path / 'none'}{os.pathsep}{tmp_path / 'data'}")
    path.write_bytes(content)
    assert load_paper_tensor("orl").tensor.shape == (23, 12, 19)
    assert not asked
    path.write_bytes(content + b"\0")
    with pytest.raises(InputError) as failure:
        load("orl")
    assert str(path) in str(failure.value)
    assert load(path).tensor.shape == (25, 12, 20)


def test_ready_made_paper_tensor(tmp_path, monkeypatch):
    monkeypatch.setenv("TCORE_DATA", str(tmp_path))
    tensor = np.random.default_rng(0).integers(256, size=(28, 5, 23), dtype=np.uint8)
    for name in ("umist", "orl"):
        np.savez(tmp_path / f"{name}.npz", tensor=tensor, labels=np.arange(5))
    assert is_paper_tensor_at_hand("umist")
    assert not is_at_hand("umist")
    np.testing.assert_array_equal(load_paper_tensor("umist").tensor, tensor / 255)
    with pytest.raises(InputError, match="23 × 19"):
        load_paper_tensor("orl")


def test_heavy_libraries_wait_until_needed():
    code = "import sys, tcore.data.load; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "tcore.data.load" in modules.split()
    assert not {"h5py", "av", "scipy.io", "skimage", "requests", "chardet"} & set(modules.split())


@pytest.mark.parametrize("name", ["orl", "frey", "cbcl", "umist"])
def test_published_files_give_the_papers_tensors(public_data, monkeypatch, name):
    monkeypatch.setenv("TCORE_DATA", str(public_data / "files"))
    if name == "umist":  # the specimen has the published layout, but not its hash
        path = public_data / "files" / "umist_cropped_layout.mat"
        monkeypatch.setattr(download, "fetch", lambda *arguments: path)
    entry = CATALOGUE[name]
    assert load(name).tensor.shape == (entry.image_size[0], entry.count, entry.image_size[1])
    expected = np.load(public_data / "paper" / f"{name}.npz")["tensor"]
    np.testing.assert_allclose(load_paper_tensor(name).tensor * 255, expected, atol=1)


def test_yale_b_layout(public_data, encode, tmp_path, monkeypatch):
    root = public_data / "files"
    paths = (root / "CroppedYale").glob("*/*")
    archive = tmp_path / "CroppedYale.zip"
    archive.write_bytes(encode.zip([(str(p.relative_to(root)), p.read_bytes()) for p in paths]))
    monkeypatch.setattr(download, "fetch", lambda *arguments: archive)
    data = catalogue.load_paper_tensor("yaleb")
    assert data.tensor.shape == (24, 10, 21)
    assert set(data.labels) == {"yaleB01", "yaleB11"}
