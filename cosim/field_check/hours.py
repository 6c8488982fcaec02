"""Hourly means of the steps, and how well the model meets the measured ones."""

from collections.abc import Collection

import numpy as np
import pandas as pd

_COMPLETE_SHARE = 0.9
_FLAGS = ["running", "shaded"]


def hourly_means(steps: pd.DataFrame, step_s: float) -> pd.DataFrame:
    """An hour is `running` if it is nearly complete and the pump never stopped, and `shaded` if any step was."""
    hours = steps.groupby(pd.DatetimeIndex(steps.index).floor("h").rename("hour_start"))
    hourly = hours[[name for name in steps if name not in _FLAGS]].mean()
    hourly["running"] = hours["running"].all() & (hours.size() >= int(_COMPLETE_SHARE * 3600 / step_s))
    hourly["shaded"] = hours["shaded"].any()
    return hourly


def in_months(hourly: pd.DataFrame, months: Collection[int]) -> "pd.Series[bool]":
    return pd.Series(pd.DatetimeIndex(hourly.index).month.isin(list(months)), index=hourly.index)


def agreement(hourly: pd.DataFrame, fit_months: Collection[int]) -> pd.DataFrame:
    """Bias and CV(RMSE) over the running hours, for each set of parameters, of months and of hours that has any."""
    running = hourly[hourly["running"]]
    in_fit = in_months(running, fit_months)
    periods = {"all": in_fit | True} | ({"fit": in_fit, "held out": ~in_fit} if fit_months else {})
    rows = []
    for parameters in ("given", "fitted") if fit_months else ("given",):
        for months, chosen in periods.items():
            for hours, shaded in (("unshaded", False), ("shaded", True)):
                part = running[chosen & (running["shaded"] == shaded)]
                measured, predicted = part["measured_kw"], part[f"{parameters}_kw"]
                if measured.sum() > 0:
                    error_pct = 100 * (predicted - measured) / measured.mean()
                    totals = len(part), measured.sum(), predicted.sum()
                    rows.append((parameters, months, hours, *totals, error_pct.mean(), np.sqrt((error_pct**2).mean())))
    columns = ["parameters", "months", "hours", "count", "measured_kwh", "predicted_kwh", "bias_pct", "cv_rmse_pct"]
    return pd.DataFrame(rows, columns=columns).set_index(columns[:3]).sort_index()
