"""Installed from a wheel or a git URL, ghgdb works offline and outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pandas as pd
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
JUNK = (
    "ghgdb/__pycache__/paths.cpython-311.pyc",
    "ghgdb/.DS_Store",
    "sql/draft.sql~",
    "seeds/poland-2010/out/cells.parquet",
    "seeds/poland-2010/.~lock.activity.csv#",
)
LOCAL_ONLY = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
NO_NETWORK = """
import sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        raise RuntimeError("ghgdb used the network")

sys.addaudithook(refuse)
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A repository of the working tree as it is now, with the litter of daily use."""
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("ghgdb", "sql", "seeds"):
        shutil.copytree(ROOT / name, copy / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    # A git hook's variables would point these commands at the real repository.
    env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    env["GIT_CONFIG_GLOBAL"] = os.devnull
    git = ("git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
        run(*git, *command, env=env)
    for name in JUNK:
        (copy / name).parent.mkdir(exist_ok=True)
        (copy / name).touch()
    return copy


@pytest.fixture(scope="module")
def wheel(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", *LOCAL_ONLY, "--wheel-dir", folder, checkout)
    [built] = folder.glob("ghgdb-*.whl")
    return built


@pytest.fixture
def git_url(checkout):
    return f"git+{checkout.as_uri()}"


def dependencies(requirements, extras=()):
    """The installed distributions that these requirements need, directly or not."""
    for requirement in map(Requirement, requirements or ()):
        marker = requirement.marker
        if marker is None or any(marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            distribution = metadata.distribution(requirement.name)
            yield distribution
            yield from dependencies(distribution.requires, requirement.extras)


def link_declared_dependencies(site_packages):
    """Quicker than installing them, and an undeclared import still fails."""
    for distribution in dependencies(PROJECT["project"]["dependencies"]):
        for name in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            if not (site_packages / name).exists():
                (site_packages / name).symlink_to(distribution.locate_file(name))


def test_the_wheel_holds_the_sql_and_the_seeds_and_no_junk(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    wanted = {
        "ghgdb/" + path.relative_to(base).as_posix()
        for base, pattern in [
            (ROOT / "ghgdb", "**/*.*"),
            (ROOT, "sql/**/*.sql"),
            (ROOT, "seeds/*.md"),
            (ROOT, "seeds/*/*.*"),
        ]
        for path in base.glob(pattern)
        if not {"__pycache__", "derive"} & set(path.relative_to(ROOT).parts)
        and not path.name.startswith(".")
    }
    assert "ghgdb/seeds/poland-2010/regions.parquet" in names
    assert names == wanted


@pytest.mark.parametrize("origin", ["wheel", "git_url"])
def test_the_installed_command_runs_an_example_offline(origin, request, tmp_path):
    environment, home = tmp_path / "environment", tmp_path / "home"
    home.mkdir()
    venv.create(environment, symlinks=True)
    site_packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment)}))
    package = request.getfixturevalue(origin)
    run(sys.executable, "-m", "pip", "install", *LOCAL_ONLY, "--target", site_packages, package)
    link_declared_dependencies(site_packages)
    (site_packages / "no_network.py").write_text(NO_NETWORK)
    (site_packages / "no_network.pth").write_text("import no_network")

    ghgdb = (environment / "bin" / "python", site_packages / "bin" / "ghgdb")
    options = ("--out", "results", "--cell-size", "50000", "--draws", "0")
    run(*ghgdb, "run", "poland-2010", *options, cwd=tmp_path, env={"HOME": str(home)})

    cells = pd.read_parquet(tmp_path / "results" / "cell_emissions.parquet")
    cement_t = cells.loc[cells["sector"] == "cement", "emission_t"].sum()
    assert cement_t == pytest.approx(6_254_560, abs=5)
    # DuckDB downloads outside Python's sight, into the home folder.
    assert not list(home.rglob("*.duckdb_extension"))


def test_the_lock_satisfies_every_declared_dependency():
    lines = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    versions = {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in pins
        if pin.marker is None or pin.marker.evaluate()
    }
    extras = PROJECT["project"]["optional-dependencies"].values()
    groups = [PROJECT["project"]["dependencies"], *extras, PROJECT["dependency-groups"]["dev"]]
    for wanted in (Requirement(text) for group in groups for text in group):
        if wanted.name != "ghgdb":
            version = versions.get(canonicalize_name(wanted.name))
            assert version and version in wanted.specifier, f"{wanted}: run `make lock`"
