"""The design of Pastor (2016), chapter 2: monthly volatility and the wait between wells."""

import copy
from functools import cached_property
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd

from volkit.data import datasets
from volkit.data.folder import FILES, folder_file
from volkit.data.returns import log_returns
from volkit.data.wells import MONTH, spells
from volkit.errors import InputError, NotApplicableError, collected
from volkit.forecasting.rolling import Study, rolling_forecast
from volkit.models.duration import HazardFit, weibull_hazard
from volkit.models.registry import TWELVE
from volkit.models.simulation import generator
from volkit.report.further_files import read_extra, read_list
from volkit.report.sample import paper_sample, read_folder_series
from volkit.report.settings import Settings

MODELS = list(TWELVE[:9])
MEASURES = [*MODELS, "RV"]
FEW_CLUSTERS = 30  # pads; on fewer, a clustered error is itself very uncertain
FIELDS = ["COLVILLE RIVER", "KUPARUK RIVER", "MILNE POINT", "NIKAITCHUQ", "PRUDHOE BAY"]
WINDOW, MIN_WINDOW, MIN_MONTHS, LAG, MIN_EVENTS = 209, 100, 36, 3, 15
OPTIONAL = {"tundra": "the tundra season", "leases": "leases", "depth": "depth", "rigs": "rigs"}

# The hazard from which the embedded edition simulates its wells.
TRUTH = pd.Series({"volatility": 0.995, "price": 1.0, "shape": 0.8})
TRUE_MEASURE, SIMULATED_PADS, MEAN_WAIT = "GARCH-t", 100, 10.0


class Design(TypedDict):
    """How spells are timed, and whether their covariates follow the months."""

    clock: str
    varying: bool


STATED, INFERRED = "Reset, monthly", "Calendar, last month"
DESIGNS = {
    STATED: Design(clock="reset", varying=True),
    "Calendar, monthly": Design(clock="calendar", varying=True),
    "Reset, last month": Design(clock="reset", varying=False),
    INFERRED: Design(clock="calendar", varying=False),
}


class Drilling:
    """The monthly forecasts, the wells, and the hazard models that join them.

    Attributes:
        real: the monthly mean price, deflated as `deflator` says; that is empty if no index fits.
        months: the months in which wells are studied.
        simulated: whether the wells are simulated.
        paper: whether the prices, the deflator and the wells are those of the dissertation.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.sample = paper_sample(settings, "1986-01-01", "2014-12-31")
        nominal = self.sample.levels.groupby(self.sample.levels.index.to_period("M")).mean()
        self.real, self.deflator = self._deflated(nominal)
        self.real.index = self.real.index.to_timestamp()
        self.returns = log_returns(self.real)
        self.window = min(WINDOW, max(len(self.returns) * 5 // 8, MIN_WINDOW))
        if len(self.returns) < MIN_WINDOW + MIN_MONTHS:
            raise NotApplicableError(
                f"It needs {MIN_WINDOW + MIN_MONTHS} months, and the sample has "
                f"{len(self.returns)}."
            )
        self.months = self.returns.index[self.window :].to_period("M")
        if len(self.months) != (self.months[-1] - self.months[0]).n + 1:
            raise NotApplicableError("It needs a price in every month.")
        self.file = (
            Path(settings.wells)
            if settings.wells
            else folder_file("alaska-wells.csv", settings.data_dir)
        )
        self.simulated = self.file is None
        self.alaskan = not (self.simulated or settings.wells)
        self.real_prices = (
            not settings.own_sample and self.sample.is_wti and "producer" in self.deflator
        )
        self.paper = self.real_prices and self.alaskan
        self.notes: list[str] = []
        self._rows: dict[tuple[str, bool], pd.DataFrame] = {}
        self._fits: dict[tuple[object, ...], HazardFit] = {}

    def changed(
        self, wells: pd.DataFrame | None = None, monthly: pd.DataFrame | None = None
    ) -> "Drilling":
        """The same study over the same period, with other wells or other monthly covariates."""
        other = copy.copy(self)
        other.period, other._rows, other._fits = self.period, {}, {}
        other.wells = self.wells if wells is None else wells
        other.monthly = self.monthly if monthly is None else monthly
        return other

    def _deflated(self, nominal: pd.Series) -> tuple[pd.Series, str]:
        file = folder_file("ppi.csv", self.settings.data_dir)
        with collected():
            index = read_folder_series(file) if file else datasets.core_cpi()
        real = (
            100 * nominal / index.set_axis(index.index.to_period("M")).reindex(nominal.index)
        ).dropna()
        if len(real) < len(nominal) - 12:
            return nominal, ""
        return (
            real,
            "the producer price index (1982 = 100)" if file else "the core CPI (1982–84 = 100)",
        )

    @cached_property
    def study(self) -> Study:
        """One-month forecasts from the nine models, each with an AR(1) mean."""
        return rolling_forecast(
            self.returns,
            MODELS,
            self.window,
            1,
            cache=True,
            mean="ar1",
            seed=self.settings.seed,
            unconstrained=not self.settings.own_sample,
        )

    @cached_property
    def monthly(self) -> pd.DataFrame:
        """By month: the ten measures in squared percent, the real price, and rigs and tundra."""
        daily = self.sample.returns
        table = (
            self.study.forecasts[1]
            .to_period("M")
            .ffill()
            .assign(
                RV=(daily**2).groupby(daily.index.to_period("M")).sum().shift(LAG),
                price=self.real.to_period("M").shift(LAG),
                trend=np.arange(len(self.months)) / 12,
            )
        )
        for name, series in self.extras.items():
            means = series.groupby(series.index.to_period("M")).mean().reindex(self.months)
            if means.notna().all():
                table[name] = means
            else:
                self.notes.append(
                    f"The series for {OPTIONAL[name]} lacks {means.isna().sum()} "
                    "months, so it is left out."
                )
        return table

    @cached_property
    def extras(self) -> dict[str, pd.Series]:
        """The rig count and the tundra season, where the user has them."""
        settings = self.settings
        found = {r: read_extra(r, settings) for r in ("rigs", "tundra") if getattr(settings, r)}
        counts = self.alaskan and folder_file("alaska-rigs.csv", settings.data_dir)
        if counts and "rigs" not in found:
            found = {"rigs": read_folder_series(counts, "land", settings.date_order)} | found
        return {} if self.simulated else found

    @cached_property
    def listed(self) -> pd.DataFrame:
        """The wells of the list that the study is about, laterals included."""
        if self.file is None:
            return self._simulate()
        with collected() as notes:
            wells = read_list(self.file, self.settings)
        self.notes += notes
        if self.alaskan:
            wells = wells[wells["field"].isin(FIELDS) & (wells["category"] == "Development")]
        return wells

    @cached_property
    def wells(self) -> pd.DataFrame:
        """The same, with laterals counted as sidetracks: both branch off an existing well."""
        if "lateral" not in self.listed:
            return self.listed
        return self.listed.assign(sidetrack=self.listed["sidetrack"] | self.listed["lateral"])

    @cached_property
    def period(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """The months of the forecasts, or as many of them as the list covers."""
        first, last = self.months[0].start_time, self.months[-1].end_time.normalize()
        last = last if self.simulated else min(last, self.listed["date"].max())
        if (
            count := int(self.wells["date"].dt.normalize().between(first, last).sum())
        ) < 2 * MIN_EVENTS:
            problem = InputError if self.settings.wells else NotApplicableError
            raise problem(
                f"The list has {count} wells from {self.months[0]} to "
                f"{self.months[-1]}; {2 * MIN_EVENTS} are needed."
            )
        return first, last

    @property
    def source(self) -> str:
        if self.file is None:
            return ""
        return f"your file {self.file.name}" if self.settings.wells else FILES[self.file.name]

    @property
    def without_laterals(self) -> "Drilling | None":
        """The study without the wells that only add a branch, if the list marks any."""
        lateral = self.wells.get("lateral")
        return self.changed(self.wells[~lateral]) if lateral is not None and lateral.any() else None

    def rows(self, clock: str = "reset", varying: bool = True) -> pd.DataFrame:
        """The spells with their covariates.

        If `varying`, covariates follow the months, and wells are described by the one that opened
        the spell. Otherwise a whole spell takes the month and the well that ended it, and open
        spells, which have neither, are left out.
        """
        if (clock, varying) not in self._rows:
            found = spells(self.wells, *self.period, clock, by_month=varying).join(
                self.monthly, on="month"
            )
            side = "last_" if varying else "next_"
            found = found.rename(columns=lambda name: name.removeprefix(side))
            self._rows[clock, varying] = found if varying else found[found["event"]]
        return self._rows[clock, varying]

    def covariates(self, model: str) -> list[str]:
        """Those of Model I, II or III that are at hand, besides the volatility."""
        if model == "I":
            return ["price"]
        wanted = ["price", *OPTIONAL, *(["sidetrack"] if model == "III" else ())]
        return [
            name
            for name in wanted
            if name in self.rows() and self.rows()[name].notna().mean() > 0.9
        ]

    @property
    def lacking(self) -> list[str]:
        return [
            words
            for name, words in (OPTIONAL | {"sidetrack": "sidetracks"}).items()
            if name not in self.covariates("III")
        ]

    def fit(
        self,
        measure: str,
        model: str = "I",
        field: str | None = None,
        clock: str = "reset",
        varying: bool = True,
        trend: bool = False,
        as_stata: bool = False,
    ) -> HazardFit:
        """`vk.weibull_hazard`, clustered by pad. Its warnings stand in `clusters` and `dropped`.

        `as_stata` gives the kind of standard errors that the dissertation prints.
        """
        names = ["volatility", *self.covariates(model), *["trend"] * trend]
        if (key := (measure, field, clock, varying, as_stata, *names)) not in self._fits:
            needed = ["start", "stop", "event", "pad", "field", measure, *names[1:]]
            rows = self.rows(clock, varying)[needed]
            rows = rows if field is None else rows[rows["field"] == field]
            with collected():
                self._fits[key] = weibull_hazard(
                    rows.assign(volatility=rows[measure]).dropna(subset=names),
                    names,
                    jackknife=not as_stata,
                )
        return self._fits[key]

    @property
    def fields(self) -> list[str]:
        """The five most active fields that have enough wells to fit."""
        counts = self.rows().groupby("field")["event"].sum().nlargest(5)
        return sorted(counts.index[counts >= MIN_EVENTS])

    def _simulate(self) -> pd.DataFrame:
        """Wells from `TRUTH`, driven by the real forecasts. Every pad starts with a well."""
        rng, volatility, p = (
            generator(self.settings.seed),
            self.monthly[TRUE_MEASURE],
            TRUTH["shape"],
        )
        rates = (
            TRUTH["volatility"] ** (volatility - volatility.median())
        ).to_numpy() / MEAN_WAIT**p
        origin = self.months[0].start_time
        ends = (((self.months + 1).start_time - origin) / MONTH).to_numpy()
        rows = []
        for pad in range(SIMULATED_PADS):
            field, last, now, budget = f"Field {'ABC'[pad % 3]}", 0.0, 0.0, rng.exponential()
            rows.append((0.0, pad, field))
            for end, rate in zip(ends, rates, strict=True):
                # A well comes when the hazard since the last one has used up an exponential draw.
                while (due := last + ((now - last) ** p + budget / rate) ** (1 / p)) < end:
                    rows.append((due, pad, field))
                    last, now, budget = due, due, rng.exponential()
                budget, now = budget - rate * ((end - last) ** p - (now - last) ** p), end
        wells = pd.DataFrame(rows, columns=["date", "pad", "field"])
        return wells.assign(date=origin + wells["date"] * MONTH)
