"""The wheel, installed far from the checkout: with an engine, with none, with a broken one."""

import json
import os
import subprocess
import sysconfig
import venv
import zipfile
from contextlib import chdir
from pathlib import Path

import pytest
from hatchling.build import build_wheel

from blockplan.engine import location
from blockplan.engine.systems import this_system
from blockplan.files import data_dir
from support.samples import rotation
from support.terminal import Terminal

SOLVE = ("-m", "blockplan", "solve", "tërm.json", "--no-explain")


class Installation:
    """A virtual environment with the wheel in it. It borrows this one's other packages."""

    def __init__(self, folder, wheel, *, janus):
        self.folder = folder
        venv.create(folder, symlinks=True)
        self.python = folder / "bin/python"
        self.state = folder / "share/blockplan"
        packages = next(folder.glob("lib/*/site-packages"))
        for package in Path(sysconfig.get_path("purelib")).iterdir():
            if "blockplan" not in package.name and (janus or "janus" not in package.name):
                (packages / package.name).symlink_to(package)
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(packages)
        self.package = packages / "blockplan"
        (folder / "tërm.json").write_text(json.dumps(rotation(names=["Gynäkologie"])))
        if janus:
            self.state.mkdir(parents=True)
            self.record(location.find())

    def record(self, engine):
        (self.state / location.RECORD).write_text(json.dumps(engine._asdict()))

    def start(self, *words, **environment):
        streams = {"stdin": subprocess.DEVNULL, "stdout": -1, "stderr": -1, "encoding": "utf-8"}
        bare = {"PATH": os.defpath, **environment}
        return subprocess.Popen([self.python, *words], cwd=self.folder, env=bare, **streams)

    def run(self, *words, **environment):
        process = self.start(*words, **environment)
        out, said = process.communicate(timeout=240)
        return process.returncode, out, said


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    with chdir(data_dir("prolog").parent):
        return folder / build_wheel(str(folder))


@pytest.fixture(scope="module")
def installed(tmp_path_factory, wheel):
    return Installation(tmp_path_factory.mktemp("with") / "Käthe's 計画", wheel, janus=True)


@pytest.fixture(scope="module")
def bare(tmp_path_factory, wheel):
    return Installation(tmp_path_factory.mktemp("without"), wheel, janus=False)


def test_the_wheel_plans_and_publishes(installed):
    assert installed.run(*SOLVE, "--out", "site")[0] == 0
    assert "Gynäkologie" in (installed.folder / "site/index.html").read_text()
    assert (installed.package / "py.typed").exists()
    assert (installed.package / "data/instances/charite.yaml").exists()


def test_the_users_prolog_settings_and_locale_do_not_matter(installed, tmp_path):
    settings = tmp_path / ".config/swi-prolog/init.pl"
    settings.parent.mkdir(parents=True)
    settings.write_text(":- halt(9).\n")
    hostile = {"HOME": str(tmp_path), "LC_ALL": "C", "SWI_HOME_DIR": "/nowhere"}
    code, out, said = installed.run(*SOLVE, "--json", **hostile)
    assert (code, said) == (0, "")
    assert json.loads(out)["units"][0]["practical"] == "Gynäkologie"


def test_a_path_that_prolog_cannot_read_is_an_error_and_no_abort(installed):
    (installed.folder / "term.json").write_text(json.dumps(rotation()))
    code, _, said = installed.run(*SOLVE[:3], "term.json", LC_ALL="C", PYTHONUTF8="0")
    assert (code, "LC_ALL=C.UTF-8" in said) == (4, True)


def test_a_plain_solve_loads_neither_clpfd_nor_the_site(installed):
    script = """if True:
        import sys, blockplan
        blockplan.solve("tërm.json")
        import janus_swi
        print(janus_swi.query_once("current_module(clpfd)")["truth"])
        print({"jinja2", "openpyxl", "holidays", "yaml"} & set(sys.modules))
    """
    assert installed.run("-c", script) == (0, "False\nset()\n", "")


def test_compiled_prolog_is_used_shared_mended_and_never_stale(installed):
    source = installed.package / "data/prolog/sample.pl"
    ask = "-c", "from blockplan.engine.runtime import call; print(call('sample', 'answer'))"
    source.write_text(":- module(sample, []).\nanswer(1).\n")
    together = [installed.start(*ask) for _ in range(3)]
    assert [process.communicate() for process in together] == [("1\n", "")] * 3

    (compiled,) = installed.state.glob("compiled/*/sample*.qlf")
    made = compiled.stat().st_mtime_ns
    assert installed.run(*ask) == (0, "1\n", "")
    assert compiled.stat().st_mtime_ns == made

    compiled.write_bytes(compiled.read_bytes()[:-40])
    assert installed.run(*ask) == (0, "1\n", "")

    before = source.stat()
    source.write_text(":- module(sample, []).\nanswer(2).\n")
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert installed.run(*ask) == (0, "2\n", "")


def test_it_works_where_nothing_can_be_cached(tmp_path, wheel):
    installation = Installation(tmp_path, wheel, janus=True)
    (installation.state / "compiled").write_text("in the way")
    assert installation.run(*SOLVE)[::2] == (0, "")


def test_an_engine_that_has_gone_never_aborts(installed, tmp_path):
    (tmp_path / "boot.prc").write_text("damaged")
    installed.record(location.Engine(str(tmp_path), 90209, "old"))
    code, _, said = installed.run(*SOLVE)
    installed.record(location.find())
    # janus may find the engine that it was built on by itself.
    assert (code, len(said.splitlines())) in [(0, 0), (4, 1)]


def test_without_an_engine_one_line_says_what_to_run(bare):
    line = "The Prolog engine is not set up. Run: blockplan setup\n"
    assert bare.run(*SOLVE) == (4, "", line)
    said = bare.run("-c", "import blockplan; blockplan.solve('tërm.json')")[2]
    assert said.endswith(f"EngineMissingError: {line}")
    assert bare.run("-m", "blockplan", "example")[0] == 0


def test_a_terminal_is_offered_the_setup(bare):
    with chdir(bare.folder), Terminal(*SOLVE, python=bare.python) as terminal:
        terminal.expect("Run it now? [Y/n]")
        terminal.type("n\n")
        assert terminal.exit_code() == 4


@pytest.mark.skipif(not this_system().has_conda_forge, reason="conda-forge has no engine for it")
def test_the_demo_runs_on_the_engine_from_conda_forge(tmp_path, wheel):
    fresh = Installation(tmp_path, wheel, janus=False)
    network = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # Compiling every module ahead would double the time of this test.
    script = """if True:
        from blockplan import cli
        from blockplan.engine import installing
        installing._compile = lambda: None
        raise SystemExit(cli.main(["setup", "--engine", "conda-forge"]))
    """
    code, _, said = fresh.run("-c", script, **network)
    assert code == 0, said
    assert f"in {fresh.state}/swipl/usr/lib/swipl" in said
    demo = fresh.package / "data/instances/charite.yaml"
    code, out, said = fresh.run("-m", "blockplan", "solve", demo, "--out", "out")
    assert (code, "Solved and checked" in out) == (0, True), said
    assert fresh.run("-c", script)[2].startswith("Ready")
