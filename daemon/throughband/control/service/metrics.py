"""Prometheus metrics, from the daemon's memory, so that they are there when the database is not."""

from collections import Counter as Tally
from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Counter, ProcessCollector, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from throughband.control.service.daemon import Daemon
from throughband.store.records import Condition, Outcome


class Metrics(Collector):
    """No label holds a corridor's name, since /metrics needs no sign-in."""

    def __init__(self, daemon: Daemon) -> None:
        self._daemon = daemon
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)
        outcomes = Counter("throughband_deployments", "Outcomes recorded", ["outcome"], registry=self._registry)
        for outcome in Outcome:
            outcomes.labels(outcome.value)
        daemon.centre.listeners.append(lambda outcome: outcomes.labels(outcome.value).inc())

    def render(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        daemon = self._daemon
        reconcilers = list(daemon.reconcilers.values())
        seen = Tally(o.condition for k in reconcilers if k.street and k.street.seen for o in k.street.seen.controllers)
        controllers = GaugeMetricFamily("throughband_controllers", "Controllers as last polled", labels=["condition"])
        for condition in Condition:
            controllers.add_metric([condition.value], seen[condition])
        yield controllers
        gauges = (
            ("corridors", "Corridors that this daemon looks after", len(reconcilers)),
            ("corridors_failing", "Corridors that cannot run what is due", sum(k.failing for k in reconcilers)),
            (
                "database_up",
                "1 while the database can be used",
                int(not daemon.database_error and not daemon.centre.lease.failure),
            ),
            ("tick_age_seconds", "Time since the reconcile loop last ran", daemon.tick_age),
        )
        for name, meaning, value in gauges:
            yield GaugeMetricFamily(f"throughband_{name}", meaning, value)
