"""Writing an output folder, so that no file in it is ever half written."""

import contextlib
import json
import os
import platform
import subprocess
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from experiments.errors import UserError

_PACKAGES = ("habc", "numpy", "numba", "llvmlite", "scipy", "pandas", "matplotlib", "optproblems")
_RECORD = "provenance.json"
_MAIN_FILES = (
    *(f"table.{end}" for end in ("md", "tex", "csv")),
    *(f"figure.{end}" for end in ("png", "pdf", "csv")),
    *("runs.csv", "statistics.md", _RECORD),
)


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write every file under a hidden name, and only then give each its own."""
    paths = {folder / name: content for name, content in files.items()}
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.tmp") for path in paths}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(paths[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise UserError(
            f"out={folder}: {error.strerror}. The runs are stored: put that right and run the "
            "same command again."
        ) from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def write_folder(folder: Path, files: Mapping[str, bytes], settings: dict[str, Any]) -> None:
    """Write an experiment's files and provenance. Remove those that only its last run wrote."""
    outdated = _written_before(folder) - set(files)
    record = settings | _machine() | {"files": sorted(files)}
    text = json.dumps(record, indent=1, ensure_ascii=False, default=repr) + "\n"
    write_files(folder, {_RECORD: text.encode(), **files})  # first, as it marks the folder as ours
    for name in outdated:
        if (folder / name).resolve().is_relative_to(folder.resolve()):
            (folder / name).unlink(missing_ok=True)


def foreign_files(folder: Path) -> list[str]:
    """Files that an experiment would overwrite, in a folder that no experiment has written."""
    if _written_before(folder):
        return []
    return [name for name in _MAIN_FILES if (folder / name).is_file()]


def _written_before(folder: Path) -> set[str]:
    try:
        record = json.loads((folder / _RECORD).read_bytes())
        return set(record["files"]) if "habc" in record["versions"] else set()
    except (OSError, ValueError, LookupError, TypeError):
        return set()


def _machine() -> dict[str, Any]:
    versions: dict[str, str | None] = {"python": platform.python_version()}
    for package in _PACKAGES:
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = None
    return {"versions": versions, "commit": _commit(), "cpu": cpu_model()}


def _commit() -> str | None:
    """The checkout's commit, marked if the code differs from it; None for an installed copy."""
    root = Path(__file__).resolve().parents[2]

    def git(*arguments: str) -> str:
        return subprocess.check_output(
            ["git", *arguments], cwd=root, text=True, stderr=subprocess.DEVNULL
        )

    if not (root / ".git").exists():
        return None
    try:
        changed = git("status", "--porcelain", "habc", "baselines", "experiments", "conf")
        return git("rev-parse", "HEAD").strip() + ("-modified" if changed else "")
    except (OSError, subprocess.CalledProcessError):
        return None


def cpu_model() -> str:
    """The processor's name."""
    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
