"""Command-line overrides in Hydra's grammar, and its `-m` sweeps."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from experiments.errors import UserError

MAX_SWEEP = 1_000

# Taken as typed: Hydra's grammar has no room for accents, and reads commas and brackets as syntax.
_TEXT_KEYS = {"out", "store", "scheduler", "title", "label", "reference"}
_NAME_LISTS = {"problems", "algorithms", "add", "totals"}


def parse_overrides(words: Sequence[str], multirun: bool) -> list[dict[str, Any]]:
    """One mapping of keys to values for each run of the sweep; only one without `multirun`.

    >>> parse_overrides(["dim=20,30", "habc.cr=[0.1,1]"], multirun=True)
    [{'dim': 20, 'habc.cr': [0.1, 1]}, {'dim': 30, 'habc.cr': [0.1, 1]}]
    """
    options: dict[str, list[Any]] = {}
    for word in words:
        key, equals, text = word.lstrip("+").partition("=")
        if not equals or not key or key.startswith("~"):
            raise UserError(
                f"{word}: an override has the form key=value, as in experiment=table7. "
                "Quote one that holds spaces."
            )
        if key in options:
            raise UserError(f"{key} is given twice")
        options[key] = _values(key, text.strip(), multirun)
    sweep = list(itertools.islice(itertools.product(*options.values()), MAX_SWEEP + 1))
    if len(sweep) > MAX_SWEEP:
        raise UserError(f"-m: a sweep may have at most {MAX_SWEEP:,} runs")
    return [dict(zip(options, values, strict=True)) for values in sweep]


def _values(key: str, text: str, multirun: bool) -> list[Any]:
    if key.rpartition(".")[2] in _TEXT_KEYS:
        quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
        return [None if text == "null" else text[1:-1] if quoted else text]
    if key == "experiment":
        return text.split(",") if multirun else [text]
    try:
        override = OverridesParser.create().parse_override(f"key={text}")
        if not override.is_sweep_override():
            return [override.value()]
        swept: Iterable[str] = itertools.islice(override.sweep_string_iterator(), MAX_SWEEP + 1)
        texts = list(swept)
    except HydraException:
        raise UserError(
            f"{key}={text}: cannot read this value. Write a list as '{key}=[a,b]', with the "
            "quotes, and put quotes around text with special characters."
        ) from None
    values = [_values(key, text, multirun=False)[0] for text in texts]
    if not values:
        raise UserError(f"{key}={text}: this sweep is empty")
    if multirun:
        return values
    if key in _NAME_LISTS:
        return [values]
    columns = f", '{key}=[{','.join(texts[:9])}]' for a column each" if "." in key else ""
    raise UserError(
        f"{key}={text}: this is several values. Use a point for decimals{columns}, "
        "or -m for a folder each (with make, ARGS=-m)."
    )
