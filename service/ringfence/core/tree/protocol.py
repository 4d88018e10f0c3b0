"""What the simulator is given for a programme with limited follow-up, tests, an app and so on.

A world without these has None for its protocol, and Numba then leaves out all the code for them.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.compiled import inlined
from ringfence.core.tree.events import earlier

# Rows of each phase's tables. From LINK_DELAYS on come the settings', then the contacts'.
APP_DELAY, TESTING_DELAY, LINK_DELAYS = range(3)
# Outbreaks are counted week by week for ten years.
WEEKS = 520
# Columns of a table of work. It has a row for each week, if any, and a last row for the total.
WORK_COLUMNS = 5
INDEX_CASES, CONTACTS, QUARANTINE_DAYS, TESTS, DROPPED = range(WORK_COLUMNS)

# What a schedule can change. Without one there is a single phase.
PHASE = np.dtype(
    [
        ("day", "f8"),  # when it begins
        ("r0_share", "f8"),  # of the highest R0 in any phase
        ("tested_symptomatic", "f8"),
        ("tested_asymptomatic", "f8"),
        ("self_isolation", "f8"),
        ("self_isolation_delay", "f8"),
        ("screening_coverage", "f8"),
        ("adherence", "f8"),
        ("app_coverage", "f8"),
    ]
)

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
        ("found_by_app", "?"),  # the link to its infector
    ],
    align=True,
)


class ByDay(NamedTuple):
    """A test's sensitivity or a drug's efficacy: linear between the days, and 0 outside them."""

    days: Array
    chances: Array
    from_onset: bool
    result_delay: float


class Staff(NamedTuple):
    """The people who reach contacts in an outbreak."""

    counted: bool = False  # whether contacts are listed as it goes
    capacity: float = math.inf  # contacts a day
    longest_wait: float = math.inf  # days in the backlog before a contact is dropped
    horizon: float = math.inf  # the end of the last week that is counted


class Protocol(NamedTuple):
    """Numbers must be floats, or the kernels compile again."""

    confirmed: bool
    lookback: float
    isolation_days: float
    follow_up_days: float
    from_exposure: bool
    test_days: Array
    contact_test: ByDay
    prophylaxis: ByDay
    screening_interval: float
    screening_test: ByDay
    app_uptake: float
    reach_changes_tracing: bool
    phases: NDArray[Any]
    reach: Array  # by phase: the cumulative chance that a link is traceable in each setting
    contacts: Array  # by phase and group: contacts a day, regular contacts, coverage
    tables: Array
    staff: Staff


@inlined
def phase_on(protocol: Protocol, day: float) -> int:
    phase = len(protocol.phases) - 1
    while phase and earlier(day, protocol.phases[phase].day):
        phase -= 1
    return phase


@inlined
def table_row(protocol: Protocol, phase: int, row: int) -> int:
    return phase * (len(protocol.tables) // len(protocol.phases)) + row
