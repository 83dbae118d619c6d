"""`blockplan setup`, as far as it needs no network."""

import os
import shutil
import sys
import tomllib

import pytest

from blockplan.engine import debian, embedding, installing, location
from blockplan.engine.systems import system
from blockplan.errors import EngineMissingError
from blockplan.files import data_dir

UBUNTU = {"ID": "ubuntu", "ID_LIKE": "debian", "VERSION_CODENAME": "noble"}


@pytest.mark.parametrize(
    ("kind", "release", "command", "suite"),
    [
        ("linux", {"ID": "debian", "VERSION_CODENAME": "bookworm"}, "apt-get", "bookworm"),
        ("linux", {"ID": "debian", "VERSION_CODENAME": "bullseye"}, "swi-prolog.org", None),
        ("linux", UBUNTU, "ppa:swi-prolog/stable", None),
        ("darwin", {}, "brew install swi-prolog", None),
        ("win32", {}, "winget install", None),
        ("linux", {}, "swi-prolog.org", None),
    ],
)
def test_each_system_has_its_command(kind, release, command, suite):
    found = system(kind, release)
    assert command in found.get_engine
    assert found.suite == suite


def test_where_it_cannot_help_it_prints_the_command(monkeypatch):
    monkeypatch.setattr(installing, "_candidates", lambda: ["/nowhere/swipl"])
    with pytest.raises(EngineMissingError, match=r"9\.1\.12 or later.*\n +brew install"):
        installing._install(system("darwin", {}), print)


def test_conda_forge_is_the_way_out_when_debian_fails(monkeypatch, tmp_path):
    def unpack(source, draft, prefix):
        raise EngineMissingError(f"No way to {source.name}.")

    monkeypatch.setattr(installing, "_candidates", list)
    monkeypatch.setattr(location, "state_dir", lambda: tmp_path)
    for source in installing.Debian, installing.CondaForge:
        monkeypatch.setattr(source, "unpack_engine", unpack)
    bookworm = {"ID": "debian", "VERSION_CODENAME": "bookworm"}
    for release, tried in (bookworm, ["Debian's packages"]), (UBUNTU, []):
        said = []
        with pytest.raises(EngineMissingError, match="could not fetch SWI-Prolog"):
            installing._install(
                system("linux", release)._replace(has_conda_forge=True), said.append
            )
        assert said[1::2] == [f"No way to {name}." for name in (*tried, "conda-forge")]


def test_conda_forge_is_refused_where_it_has_no_engine():
    with pytest.raises(EngineMissingError, match="only for x86-64 Linux"):
        installing._install(system("darwin", {}), print, "conda-forge")


def test_windows_is_told_of_the_library_before_janus_is_loaded(monkeypatch, tmp_path):
    def load(_):
        raise ImportError(f"{folders} {os.get_exec_path()[0]}")

    folders = []
    monkeypatch.setenv("PATH", os.defpath)
    monkeypatch.setattr(os, "add_dll_directory", folders.append, raising=False)
    monkeypatch.setattr(embedding, "module_from_spec", load)
    with monkeypatch.context() as windows, pytest.raises(ImportError) as loading:
        windows.setattr(sys, "platform", "win32")
        embedding._initialise(str(tmp_path), ())
    assert str(loading.value) == f"{[str(tmp_path / 'bin')]} {tmp_path / 'bin'}"


def test_only_a_new_enough_swipl_is_taken(monkeypatch):
    engine = location.find()
    assert installing.usable(engine.swipl).version == engine.version
    monkeypatch.setattr(installing, "OLDEST_VERSION", engine.version + 1)
    assert installing.usable(engine.swipl) is None


def test_the_mirror_is_the_machines_own(tmp_path, monkeypatch):
    if shutil.which("apt-get") is None:
        pytest.skip("needs apt")
    (tmp_path / "own.sources").write_text(
        "Types: deb\nURIs: file:/srv/security\nSuites: bookworm-security\nComponents: main\n\n"
        "Types: deb\nURIs: file:/srv/mirror\nSuites: bookworm\nComponents: main contrib\n"
    )
    settings = f'Dir::Etc::sourcelist "{tmp_path}/none"; Dir::Etc::sourceparts "{tmp_path}";\n'
    (tmp_path / "apt.conf").write_text(settings)
    monkeypatch.setenv("APT_CONFIG", str(tmp_path / "apt.conf"))
    assert debian.mirrors() == ["file:/srv/mirror/"]


def test_it_installs_the_janus_that_the_extra_names():
    project = tomllib.loads((data_dir("prolog").parent / "pyproject.toml").read_text())
    assert project["project"]["optional-dependencies"]["engine"] == [installing.JANUS]


def test_running_it_again_changes_nothing(command):
    engine = location.find()
    done = command("setup")
    assert (done.returncode, len(done.stderr.splitlines())) == (0, 1), done.stderr
    assert done.stderr.startswith("Ready: SWI-Prolog")
    assert location.find() == engine
