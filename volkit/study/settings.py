"""The one set of parameters that reaches every notebook."""

import dataclasses
import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from volkit import limits
from volkit.data.dates import DATE_ORDERS
from volkit.data.folder import EMBEDDED
from volkit.data.readers import DUPLICATE_RULES
from volkit.data.realized import PROXY_UNITS
from volkit.data.returns import NONPOSITIVE_RULES
from volkit.data.table import FileOptions
from volkit.errors import InputError, one_of
from volkit.evaluation.losses import LOSSES
from volkit.models.registry import MODELS
from volkit.study import values
from volkit.study.values import Parser

FORMAT = 1
PRESETS = ("herrera2015", "pastor2016", "quick")
_PATHS = ("prices", "proxy", "implied", "wells", "rigs", "tundra", "data_dir")
_PATH_WORDS = ("auto", "squared", EMBEDDED)


def _setting(parse: Parser, default: Any = None) -> Any:
    return field(default=default, metadata={"parse": parse})


@dataclass(frozen=True)
class Settings:
    """What the user asked for. None leaves a choice to the preset or to the data."""

    preset: str | None = _setting(values.choice(PRESETS))

    prices: str | None = _setting(values.path)
    kind: str = _setting(values.choice(("prices", "returns")), "prices")
    name: str | None = _setting(values.text)
    column: str | None = _setting(values.text)
    date_column: str | None = _setting(values.text)
    date_order: str | None = _setting(values.choice(DATE_ORDERS))
    decimal: str | None = _setting(values.choice(".,"))
    sheet: str | None = _setting(values.text)
    encoding: str | None = _setting(values.text)
    duplicates: str = _setting(values.choice(DUPLICATE_RULES), "raise")
    units: str = _setting(values.choice(("auto", "percent", "decimal")), "auto")
    nonpositive: str = _setting(values.choice(NONPOSITIVE_RULES), "bridge")
    start: str | None = _setting(values.date())
    end: str | None = _setting(values.date(last=True))

    split: str | None = _setting(values.date())
    forecast_days: int | None = _setting(values.whole(1, limits.OBSERVATIONS))
    window: int | None = _setting(values.whole(1, limits.OBSERVATIONS))
    horizons: tuple[int, ...] | None = _setting(values.several(values.whole(1, limits.HORIZON)))
    models: tuple[str, ...] | None = _setting(values.several(values.choice(MODELS)))
    shared_nu: bool | None = _setting(values.flag)
    benchmarks: tuple[str, ...] | None = _setting(values.several(values.choice(MODELS)))
    stability_loss: str | None = _setting(values.choice(LOSSES))

    proxy: str = _setting(values.path_or("auto", "squared"), "auto")
    proxy_column: str | None = _setting(values.text)
    proxy_units: str = _setting(values.choice(PROXY_UNITS), "variance")
    session: str = _setting(values.text, "18:00-17:00")
    timezone: str = _setting(values.text, "America/New_York")

    implied: str | None = _setting(values.path)
    wells: str | None = _setting(values.path)
    wells_date: str | None = _setting(values.text)
    wells_pad: str | None = _setting(values.text)
    wells_field: str | None = _setting(values.text)
    wells_depth: str | None = _setting(values.text)
    wells_leases: str | None = _setting(values.text)
    rigs: str | None = _setting(values.path)
    tundra: str | None = _setting(values.path)

    draws: int | None = _setting(values.whole(100, 1_000_000))
    reps: int | None = _setting(values.whole(100, limits.REPLICATIONS))
    block: int = _setting(values.whole(1, limits.HORIZON), 2)
    chp_reps: int | None = _setting(values.whole(19, limits.REPLICATIONS))
    seed: int = _setting(values.whole(0), 1)
    data_dir: str | None = _setting(values.path_or(EMBEDDED))

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Settings":
        """Check every name and value. A misspelt name gets a suggestion."""
        parsed = {}
        for name, value in given.items():
            known = one_of("parameter", str(name).replace("-", "_"), NAMES)
            if value is not None:
                parsed[known] = _PARSERS[known](known, value)
        settings = cls(**parsed)
        if settings.start and settings.end and settings.start >= settings.end:
            raise InputError(f"start ({settings.start}) must come before end ({settings.end}).")
        about_a_file = ("kind", "column", "units", "duplicates", "date_column", "sheet")
        if not settings.prices and (idle := [n for n in about_a_file if n in settings.given()]):
            raise InputError(f"{idle[0]} describes a file, but no prices file is given.")
        return settings

    def given(self) -> dict[str, Any]:
        """The settings that differ from the defaults, as plain values."""
        pairs = ((f.name, getattr(self, f.name), f.default) for f in dataclasses.fields(self))
        return {n: list(v) if isinstance(v, tuple) else v for n, v, usual in pairs if v != usual}

    def files(self) -> dict[str, Path]:
        """The user's own files, by the setting that names each."""
        named = {name: getattr(self, name) for name in _PATHS if name != "data_dir"}
        return {name: Path(v) for name, v in named.items() if v and v not in _PATH_WORDS}

    def portable(self) -> dict[str, Any]:
        """`given`, fit to publish: files by their names alone, and no folder."""
        shown = self.given() | {name: file.name for name, file in self.files().items()}
        return {name: value for name, value in shown.items() if name != "data_dir"}

    def file_options(self) -> FileOptions:
        return FileOptions(
            date_column=self.date_column,
            date_order=self.date_order,
            decimal=self.decimal,
            sheet=self.sheet,
            encoding=self.encoding,
        )

    @property
    def own_sample(self) -> bool:
        """Whether the user chose the prices or the dates, so that no paper's dates apply."""
        return bool(self.prices or self.start or self.end)

    @property
    def quick(self) -> bool:
        return self.preset == "quick"


_PARSERS: dict[str, Parser] = {f.name: f.metadata["parse"] for f in dataclasses.fields(Settings)}
NAMES = tuple(_PARSERS)


def read_parameter_file(path: Path) -> dict[str, Any]:
    """Parameters from YAML, JSON or TOML. Paths in the file count from the file's folder."""
    loaders: dict[str, Any] = {".json": json.loads, ".toml": tomllib.loads}
    try:
        if path.stat().st_size > 2**20:
            raise InputError(f"{path} is too large to be a file of parameters.")
        raw = path.read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        given = loaders.get(path.suffix.lower(), _yaml_as_text)(text)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except (ValueError, yaml.YAMLError) as error:
        raise InputError(f"Cannot read {path}: {error}") from None
    if not isinstance(given, dict):
        raise InputError(f"{path} must hold names with values, such as `start: 2010-01-01`.")
    given = {str(name).strip().lower().replace("-", "_"): value for name, value in given.items()}
    if str(version := given.pop("format", FORMAT)) != str(FORMAT):
        raise InputError(f"{path} has format {version}; this volkit reads format {FORMAT}.")
    for name in _PATHS:
        if isinstance(value := given.get(name), str) and value not in _PATH_WORDS:
            given[name] = str(path.parent / Path(value).expanduser())
    return given


def _yaml_as_text(text: str) -> Any:
    """YAML with every value left as text, so that `name: NO` and `seed: 010` mean what they say."""
    tree = yaml.compose(text, yaml.BaseLoader)
    if isinstance(tree, yaml.MappingNode):
        names = [str(name.value) for name, _ in tree.value]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"{repeated[0]} is given twice.")
    given = yaml.load(text, yaml.BaseLoader) or {}
    if not isinstance(given, dict):
        return given
    return {name: None if value in ("", "~", "null") else value for name, value in given.items()}
