"""What the simulator is given for a programme with limited follow-up, tests, an app and so on.

A world without these has None for its protocol, and Numba then leaves out all the code for them.
"""

from typing import NamedTuple

import numpy as np

from ringfence.core.numerics.arrays import Array

# Rows of the protocol's tables. The delay of each group of contacts follows from CONTACT_DELAYS on.
APP_DELAY, CONTACT_DELAYS = range(2)

# What a case needs besides its `CASE`, on the same clock.
COURSE = np.dtype(
    [
        ("diagnosed", "f8"),  # by its own route, or sooner by a contact's test
        ("stays_home", "f8"),
        ("noticed", "f8"),  # when follow-up sees its symptoms
        ("quarantined", "f8"),
        ("released", "f8"),
        ("ended", "f8"),  # by prophylaxis
        ("has_app", "?"),
    ],
    align=True,
)


class ByDay(NamedTuple):
    """A test's sensitivity or a drug's efficacy: linear between the days, and 0 outside them."""

    days: Array
    chances: Array
    from_onset: bool
    result_delay: float


class Protocol(NamedTuple):
    """Numbers must be floats, or the kernels compile again."""

    confirmed: bool
    lookback: float
    isolation_days: float
    self_isolation: float
    self_isolation_delay: float
    follow_up_days: float
    from_exposure: bool
    adherence: float
    test_days: Array
    contact_test: ByDay
    prophylaxis: ByDay
    screening_coverage: float
    screening_interval: float
    screening_test: ByDay
    app_uptake: float
    app_coverage: float
    reach_changes_tracing: bool
    contacts: Array  # a row for each group: contacts a day, regular contacts, coverage
    tables: Array
