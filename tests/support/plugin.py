"""Settings shared by the doctests, the tests and nbval."""

import os

from hypothesis import HealthCheck, settings

# The tests already fill the cores, and idle BLAS threads would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_xdist_setupnodes():
    # A worker is sent this folder's path in UTF-8, and would read it in Windows' code page.
    os.environ["PYTHONIOENCODING"] = "utf-8"


def pytest_configure(config):
    if hasattr(config, "workerinput"):  # it has started, and what it starts must be as a user's
        os.environ.pop("PYTHONIOENCODING", None)


def pytest_collectstart(collector):
    # A live explorer has a widget reference, with a random id, that saved notebooks leave out.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("application/vnd.jupyter.widget-view+json",)
