"""The one set of parameters that reaches every notebook."""

import dataclasses
import json
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from volkit import limits
from volkit.data.advice import options_spelt
from volkit.data.folder import EMBEDDED
from volkit.data.readers import DUPLICATE_RULES
from volkit.data.realized import PROXY_UNITS
from volkit.data.returns import LAST_PRICE_RULES, NONPOSITIVE_RULES
from volkit.data.sniffing.dates import DATE_ORDERS
from volkit.data.sniffing.serials import ORIGINS
from volkit.data.sniffing.table import FileOptions
from volkit.errors import InputError, one_of
from volkit.evaluation.losses import LOSSES
from volkit.models.registry import MODELS
from volkit.report import setting_parsers as parse
from volkit.report.setting_parsers import Parser
from volkit.works import PRESETS

FORMAT = 1
_PATHS = ("prices", "proxy", "implied", "wells", "rigs", "tundra", "data_dir")
_PATH_WORDS = ("auto", "squared", EMBEDDED)

# Each further file takes the readers' options under its own name, such as proxy_sheet.
_SHARED = ("date_column", "date_order", "date_origin", "decimal", "sheet", "encoding", "select")
_ONE_SERIES = (*_SHARED, "column", "duplicates")
FILE_OPTIONS = {
    "proxy": _ONE_SERIES,
    "implied": (*_ONE_SERIES, "columns"),
    "wells": (*_SHARED, "pad_column", "field_column", "depth_column", "leases_column"),
    "rigs": _ONE_SERIES,
    "tundra": _ONE_SERIES,
}


def parameter_for(role: str, option: str) -> str:
    return f"{role}_{option.removesuffix('_column')}"


def _setting(parser: Parser, default: object | None = None) -> Any:
    return field(default=default, metadata={"parse": parser})


@dataclass(frozen=True)
class Settings:
    """What the user asked for. None leaves a choice to the preset or to the data."""

    preset: str | None = _setting(parse.choice(PRESETS))

    prices: str | None = _setting(parse.path)
    kind: str = _setting(parse.choice(("prices", "returns")), "prices")
    name: str | None = _setting(parse.text)
    column: str | None = _setting(parse.text)
    date_column: str | None = _setting(parse.text)
    date_order: str | None = _setting(parse.choice(DATE_ORDERS))
    decimal: str | None = _setting(parse.choice(".,"))
    sheet: str | None = _setting(parse.text)
    encoding: str | None = _setting(parse.text)
    duplicates: str = _setting(parse.choice(DUPLICATE_RULES), "raise")
    units: str = _setting(parse.choice(("auto", "percent", "decimal")), "auto")
    nonpositive: str = _setting(parse.choice(NONPOSITIVE_RULES), "bridge")
    last_price: str = _setting(parse.choice(LAST_PRICE_RULES), "raise")
    start: str | None = _setting(parse.date())
    end: str | None = _setting(parse.date(last=True))

    split: str | None = _setting(parse.date())
    forecast_days: int | None = _setting(parse.whole(1, limits.OBSERVATIONS))
    window: int | None = _setting(parse.whole(1, limits.OBSERVATIONS))
    horizons: tuple[int, ...] | None = _setting(parse.several(parse.whole(1, limits.HORIZON)))
    models: tuple[str, ...] | None = _setting(parse.several(parse.choice(MODELS)))
    shared_nu: bool | None = _setting(parse.flag)
    benchmarks: tuple[str, ...] | None = _setting(parse.several(parse.choice(MODELS)))
    stability_loss: str | None = _setting(parse.choice(LOSSES))

    proxy: str = _setting(parse.path_or("auto", "squared"), "auto")
    proxy_column: str | None = _setting(parse.text)
    proxy_units: str = _setting(parse.choice(PROXY_UNITS), "variance")
    session: str = _setting(parse.text, "18:00-17:00")
    timezone: str = _setting(parse.text, "America/New_York")

    implied: str | None = _setting(parse.path)
    wells: str | None = _setting(parse.path)
    wells_date: str | None = _setting(parse.text)
    wells_pad: str | None = _setting(parse.text)
    wells_field: str | None = _setting(parse.text)
    wells_depth: str | None = _setting(parse.text)
    wells_leases: str | None = _setting(parse.text)
    rigs: str | None = _setting(parse.path)
    tundra: str | None = _setting(parse.path)

    draws: int | None = _setting(parse.whole(100, 1_000_000))
    reps: int | None = _setting(parse.whole(100, limits.REPLICATIONS))
    block: int | None = _setting(parse.whole(1, limits.HORIZON))
    chp_reps: int | None = _setting(parse.whole(19, limits.REPLICATIONS))
    seed: int = _setting(parse.whole(0), 1)
    data_dir: str | None = _setting(parse.path_or(EMBEDDED))

    select: str | None = _setting(parse.text)
    date_origin: str | None = _setting(parse.choice(ORIGINS))
    of_files: tuple[tuple[str, str], ...] = ()  # the options of further files that have no field

    @classmethod
    def of(cls, given: Mapping[str, object]) -> "Settings":
        """Check every name and value. A misspelt name gets a suggestion."""
        parsed = {}
        for name, value in given.items():
            known = one_of("parameter", str(name).replace("-", "_"), NAMES)
            if value is not None:
                parsed[known] = _PARSERS[known](known, value)
        _pass_to_only_file(parsed)
        of_files = sorted((name, parsed.pop(name)) for name in list(parsed) if name not in _FIELDS)
        settings = cls(**parsed, of_files=tuple(of_files))
        if settings.start and settings.end and settings.start >= settings.end:
            raise InputError(f"start ({settings.start}) must come before end ({settings.end}).")
        if not settings.prices and (idle := [n for n in _ABOUT_PRICES if n in settings.given()]):
            others = [
                parameter_for(role, idle[0])
                for role in settings.files()
                if idle[0] in FILE_OPTIONS[role]
            ]
            hint = f" For another file, use {' or '.join(others)}." if others else ""
            raise InputError(f"{idle[0]} describes a file, but no prices file is given.{hint}")
        for name, _ in of_files:
            role = name.partition("_")[0]
            if role != "wells" and role not in settings.files():  # the data folder may have wells
                raise InputError(f"{name} describes a file, but no {role} file is given.")
        return settings

    def given(self) -> dict[str, Any]:
        """The settings that differ from the defaults, as plain values."""
        pairs = ((name, getattr(self, name), f.default) for name, f in _FIELDS.items())
        own = {n: list(v) if isinstance(v, tuple) else v for n, v, usual in pairs if v != usual}
        return own | dict(self.of_files)

    if not TYPE_CHECKING:  # or mypy would let any misspelt attribute pass

        def __getattr__(self, name: str) -> str | None:
            if name not in NAMES:
                raise AttributeError(f"Settings has no attribute {name!r}")
            return dict(self.of_files).get(name)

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
            date_origin=self.date_origin,
            select=self.select,
        )

    @contextmanager
    def reading(self, role: str) -> Iterator[dict[str, Any]]:
        """The options for a further file. Meanwhile, messages call them by their names here."""
        given = self.given()
        names = {option: parameter_for(role, option) for option in FILE_OPTIONS[role]}
        usual = {"date_order": self.date_order} | (
            {"decimal": self.decimal} if role == "implied" else {}
        )
        with options_spelt(lambda option: parameter_for(role, option)):
            yield usual | {option: given[name] for option, name in names.items() if name in given}

    @property
    def own_sample(self) -> bool:
        """Whether the user chose the prices or the dates, so that no paper's dates apply."""
        return bool(self.prices or self.start or self.end)

    @property
    def quick(self) -> bool:
        return self.preset == "quick"


_FIELDS = {f.name: f for f in dataclasses.fields(Settings) if f.metadata}
_PARSERS: dict[str, Parser] = {name: f.metadata["parse"] for name, f in _FIELDS.items()}
_PARSERS |= {
    parameter_for(role, option): _PARSERS.get(option, parse.text)
    for role, options in FILE_OPTIONS.items()
    for option in options
}
NAMES = tuple(_PARSERS)
_ABOUT_PRICES = (
    "kind",
    "column",
    "units",
    "duplicates",
    "date_column",
    "sheet",
    "select",
    "date_origin",
)


def _pass_to_only_file(parsed: dict[str, object]) -> None:
    """With no prices and one other file, an option such as `sheet` can only be meant for that."""
    roles = [role for role in FILE_OPTIONS if parsed.get(role, "auto") not in _PATH_WORDS]
    if len(roles) == 1 and "prices" not in parsed:
        for option in set(FILE_OPTIONS[roles[0]]) & set(_ABOUT_PRICES) & set(parsed):
            parsed.setdefault(parameter_for(roles[0], option), parsed.pop(option))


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
