"""The `delay` method, and the platoon model that it shares with the predictions in reports."""

from throughband.planning.delay.method import plan_delay
from throughband.planning.delay.prediction import predict, prediction_warnings

__all__ = ["plan_delay", "predict", "prediction_warnings"]
