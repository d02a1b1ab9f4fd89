import os
import shutil
import subprocess
from pathlib import Path

import pytest

import pacnc
from pacnc._kernels.dispatch import available

C = Path(__file__).parents[2] / "pacnc" / "_kernels" / "c"


def test_the_neon_set_under_emulation(tmp_path):
    compiler, emulator = shutil.which("aarch64-linux-gnu-gcc"), shutil.which("qemu-aarch64")
    if not ((compiler and emulator) or os.environ.get("PACNC_TEST_NEON")):
        pytest.skip("needs gcc-aarch64-linux-gnu and qemu-user")
    sources = [Path(__file__).with_name("sets.c"), *C.glob("*.c")]
    flags = ["-O3", "-Wall", "-Wextra", "-Werror", "-static", f"-I{C}"]
    subprocess.run([compiler, *flags, *sources, "-o", tmp_path / "sets"], check=True)
    assert subprocess.check_output([emulator, tmp_path / "sets"], text=True).split() == ["neon", "portable"]


def test_the_widest_set_is_the_default(monkeypatch):
    monkeypatch.delenv("PACNC_BACKEND", raising=False)
    assert pacnc.backend() == available()[0] and available()[-1] == "portable"


def test_an_unknown_set_is_named(monkeypatch, cli):
    monkeypatch.setenv("PACNC_BACKEND", "mmx")
    status, answer = cli("run", "butterfly")
    assert status == 2 and "mmx" in answer["error"] and "portable" in answer["error"]
