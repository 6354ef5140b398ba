"""The `delay` method, the choice of splits, and the platoon model that they share with the predictions in reports."""

from throughband.planning.delay.for_band import with_balanced_splits
from throughband.planning.delay.method import plan_delay
from throughband.planning.delay.prediction import Forecast, predict, prediction_warnings

__all__ = ["Forecast", "plan_delay", "predict", "prediction_warnings", "with_balanced_splits"]
