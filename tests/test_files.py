"""Decoding text files, and writing them atomically."""

import os
import stat

import pytest

from sage_posicert.runtime.files import decode, write_atomically

TEXT = "# Apéry\nu(n+1) = 2·u(n) − u(n−1)\n\n1, 5\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [TEXT, "1", "12", "", "−1\n", "Рекуррентность: u(n+1) = u(n)\n"])
def test_unicode_in_any_form(encoding, mark, newline, text):
    assert decode((mark + text.replace("\n", newline)).encode(encoding)) == text


@pytest.mark.parametrize("text", ["# Apéry – 2·u(n)\n", "# café"])
def test_a_legacy_code_page(text):
    assert decode(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    "data", [TEXT.encode("utf-16")[:-1], "1 −".encode()[:-1], "\ufeff1".encode() + b"\xff"]
)
def test_damaged_text_is_refused(data):
    with pytest.raises(ValueError, match="damaged or cut short"):
        decode(data)


def test_binary_data_is_refused():
    with pytest.raises(ValueError, match="not text"):
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0" + bytes(range(1, 200)))


def test_writing_replaces_and_keeps_permissions(tmp_path):
    path = tmp_path / "proof.json"
    write_atomically(path, "old")
    path.chmod(0o600)
    write_atomically(str(path), TEXT)
    assert path.read_bytes() == TEXT.encode()
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "proof.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left.*proof.json'"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="nowhere/proof.json"):
        write_atomically(tmp_path / "nowhere" / "proof.json", "")


def test_a_link_is_followed(tmp_path):
    link, path = tmp_path / "link", tmp_path / "file"
    link.symlink_to(path)
    write_atomically(link, "new")
    assert link.is_symlink() and path.read_text() == "new"


def test_a_pipe_is_written_in_place(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, "text")
    assert os.read(reader, 10) == b"text" and pipe.is_fifo()
    os.close(reader)
