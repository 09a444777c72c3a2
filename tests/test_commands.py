"""The command line, as format.md gives it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

from gui import libraries
from main import main
from projects.storage import EXAMPLES, save_project
from solver.analyses import run

ROOT = Path(__file__).parent.parent
TRUSS = str(EXAMPLES / "king-post-truss.kingpost")
NO_DISPLAY = {
    key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
}


def refuse(word):
    raise AssertionError(f"{word} is not strict JSON")


def test_json_has_the_fixed_keys(capsys):
    before = Path(TRUSS).read_bytes()
    assert main(["run", TRUSS, "--only", "forces", "--only", "sound", "--threads", "2", "--json"]) == 0
    forces, sound = json.loads(capsys.readouterr().out, parse_constant=refuse)["analyses"].values()
    assert {"type", "seconds", "warnings", "reactions", "displacements", "members"} <= forces.keys()
    assert forces["members"]["tie"]["N"] == approx([23.064, 24.725], abs=1e-3)
    assert {"pf", "cov", "period", "method", "samples", "converged", "alpha", "design_point"} <= sound.keys()
    assert sound["beta"] == approx(5.33, abs=0.03) and sound["governing"]["member"] == "tie" and "error" not in sound
    assert Path(TRUSS).read_bytes() == before


def test_the_table_gives_beta_with_its_standing(capsys):
    assert main(["run", TRUSS, "--only", "sound"]) == 0
    table = capsys.readouterr().out
    assert all(words in table for words in ("β = 5.3", "over 1 year", "seed 1", "c.o.v.", "tie"))


def test_an_analysis_without_a_result_leaves_the_others(purlin, tmp_path, capsys):
    variants = {"safe": {"structure": {"formula": "1 + R**2"}}}
    analyses = {"auto": None, "crude": None, "never": {"type": "reliability", "method": "form", "variant": "safe"}}
    save_project(tmp_path / "a.kingpost", purlin.patched({"variants": variants, "analyses": analyses}))
    assert main(["run", str(tmp_path / "a.kingpost"), "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)["analyses"]
    assert printed["form"]["beta"] == approx(4.409872, abs=1e-5)
    assert printed["never"]["beta"] is None and printed["never"]["error"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "none.kingpost"], "none.kingpost: the file cannot be read"),
        (["run", TRUSS, "--only", "sond"], 'no analysis named "sond"'),
        (["report", TRUSS, "-o", TRUSS], "would overwrite the project"),
        (["report", TRUSS, "-o", "no/such/folder.pdf"], "there is no folder"),
    ],
)
def test_bad_input_ends_with_status_2(capsys, arguments, words):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert words in printed.err and not printed.out


def test_import_reads_a_table_and_names_the_flag_for_an_open_choice(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(
        "piece;first;second\nA;30,5;11,2\nB;41,5;9,8\nC;36;10,4\nD;NA;12,1\n", encoding="utf-16"
    )
    assert main(["import", "tests", str(tmp_path / "a.csv")]) == 2
    assert "(--column)" in capsys.readouterr().err
    assert main(["import", "tests", str(tmp_path / "a.csv"), "--column", "first", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [printed[key] for key in ("count", "skipped", "maximum", "mean", "std")] == approx([3, 1, 41.5, 36, 5.5])


def test_the_report_needs_no_display_and_runs_what_is_stale(truss, tmp_path):
    project = truss.patched({"analyses": {name: None for name in truss.analyses if name not in ("forces", "sound")}})
    old = run(project.patched({"actions": {"snow": {"value": {"mean": 6}}}}), "sound")
    save_project(tmp_path / "a.kingpost", project, {"forces": run(project, "forces"), "sound": old})
    command = [sys.executable, ROOT / "main.py", "report", "a.kingpost", "-o", "a.pdf"]
    done = subprocess.run(command, cwd=tmp_path, env=NO_DISPLAY, capture_output=True, text=True)
    assert done.returncode == 0 and "sound" in done.stderr and "forces" not in done.stderr
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert (
        project.title in text and "β" in text and "5.3" in text and f"{old.beta:.2f}" not in text.split("Contents")[0]
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux may lack a display")
def test_the_window_without_a_display_says_so():
    done = subprocess.run([sys.executable, ROOT / "main.py"], env=NO_DISPLAY, capture_output=True, text=True)
    assert done.returncode == 2 and "no display" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these libraries")
def test_a_missing_qt_library_is_named_with_the_line_that_installs_it(tmp_path, monkeypatch):
    """A copy of a real library, altered to need one that does not exist."""
    import _ctypes

    altered = tmp_path / "altered.so"
    altered.write_bytes(Path(_ctypes.__file__).read_bytes().replace(b"libc.so.6\0", b"libq.so.6\0"))
    assert libraries.missing_libraries(altered) == ["libq.so.6"]
    monkeypatch.setattr(libraries.shutil, "which", lambda name: name == "apt-get")
    line = libraries.install_line(["libxcb-icccm.so.4", "libEGL.so.1", "libxkbcommon-x11.so.0", "libdbus-1.so.3"])
    assert line.endswith("sudo apt install libxcb-icccm4 libegl1 libxkbcommon-x11-0 libdbus-1-3")
