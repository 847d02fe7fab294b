"""From stored runs to an output folder and the terminal."""

import importlib

from experiments.analysis.runs import WRITTEN, load_runs
from experiments.config.request import Request
from experiments.output.csvfile import to_csv
from experiments.output.folder import write_folder
from experiments.output.ioh import ioh_files
from experiments.output.style import house_style
from experiments.output.terminal import show
from experiments.running.store import Store


def publish(request: Request, store: Store) -> None:
    """Write and print an experiment whose runs are all in the store."""
    plan = request.plan
    runs = load_runs(plan, store)
    with house_style():
        view = importlib.import_module(f"experiments.views.{plan.view}")
        shown, files = view.render(plan, runs, request.overrides)
    if plan.cells:
        files["runs.csv"] = to_csv(runs[WRITTEN])
    if request.export:
        files |= ioh_files(plan, store)
    write_folder(request.folder, files, request.settings())
    show(shown)
    print(f"\nWrote {request.folder}")
