"""`veraproof models install`, against a server on loopback."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from scoring.networks import NETWORKS, Network, installed, model_dir
from veraproof.cli import main as veraproof
from veraproof.networks.cli import main
from veraproof.serving.welcome import welcome

WEIGHTS = bytes(range(256)) * 1000
ANSWERS = {
    "good": WEIGHTS,
    "wrong": WEIGHTS[::-1],
    "short": WEIGHTS[:1000],
}


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self):
        body = ANSWERS.get(self.path.split("/")[1])
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", str(len(WEIGHTS) if body else 0))
        self.end_headers()
        self.wfile.write(body or b"")

    def log_message(self, *arguments):
        pass


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("VERAPROOF_MODEL_DIR", str(tmp_path / "data" / "models"))
    return model_dir()


@pytest.fixture
def origin(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Mirror) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def network(origin):
    return Network("net.onnx", f"{origin}/good/net.onnx", hashlib.sha256(WEIGHTS).hexdigest())


def test_a_network_is_downloaded_once(folder, network, origin, capsys):
    assert installed(network) is None
    assert main(["install"], [network]) == 0
    assert installed(network).read_bytes() == WEIGHTS
    assert "100%" in capsys.readouterr().err
    assert folder.parent.stat().st_mode & 0o077 == 0

    assert main(["install", "--from", f"{origin}/absent"], [network]) == 0
    assert "Already installed" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("path", "says"), [("wrong", "SHA-256"), ("short", "broke off"), ("absent", "answered 404")]
)
def test_a_bad_download_is_named_and_changes_nothing(folder, network, origin, capsys, path, says):
    folder.mkdir(parents=True)
    (folder / "net.onnx").write_bytes(b"older")

    assert main(["install", "--from", f"{origin}/{path}/"], [network]) == 1
    assert says in capsys.readouterr().err
    assert [file.read_bytes() for file in folder.iterdir()] == [b"older"]


def test_a_folder_can_be_the_source_and_a_damaged_file_is_replaced(folder, network, tmp_path):
    folder.mkdir(parents=True)
    (folder / "net.onnx").write_bytes(b"damaged")
    (tmp_path / "net.onnx").write_bytes(WEIGHTS)

    assert main(["install", "--from", str(tmp_path)], [network]) == 0
    assert installed(network).read_bytes() == WEIGHTS


def test_the_command_names_each_missing_file(folder, tmp_path, capsys):
    assert veraproof(["models", "install", "--from", str(tmp_path)]) == 1
    problems = capsys.readouterr().err
    assert all(f"{network.file_name}: No such file" in problems for network in NETWORKS)


def test_an_unusable_folder_names_the_setting(folder, network, capsys):
    folder.parent.touch()
    assert main(["install"], [network]) == 1
    assert "VERAPROOF_MODEL_DIR" in capsys.readouterr().err


def test_serve_says_how_to_get_the_networks_only_while_they_are_missing(folder):
    folder.mkdir(parents=True)
    for network in NETWORKS:
        assert "veraproof models install" in welcome("http://127.0.0.1", "/try", None, "utf-8")
        (folder / network.file_name).touch()
    assert "models install" not in welcome("http://127.0.0.1", "/try", None, "utf-8")
