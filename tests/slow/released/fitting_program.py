"""An analyst's script for 0.3.0: a fit in process, on a server and from the command line.

Takes the server's URL. It runs on that release's own package, and on today's.
"""

import json
import subprocess
import sys
from pathlib import Path

from ringfence import Client, Local
from ringfence.models.fitting import EXAMPLE

url = sys.argv[1]
OPTIONS = {"as_of": "2026-03-22", "linked_fraction": 1, "missing_isolation": "never", "seed": 1}
ESTIMATES = {"r0", "dispersion", "r_under_control", "presymptomatic_fraction", "traced_fraction"}
ESTIMATES |= {"generation_time.mean", "testing.coverage", "tracing.coverage"}
for name in "onset_to_transmission", "serial_interval", "incubation_period", "testing.delay":
    ESTIMATES |= {f"{name}.mean", f"{name}.sd"}
ESTIMATES |= {"incubation_period.median", "testing.delay.median"}


def command(*words):
    line = [sys.executable, "-m", "ringfence", *words]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


for door in Local(), Client(url, retries=0):
    with door:
        fit = door.fit(EXAMPLE.read_text(), samples=20, **OPTIONS)
        assert fit.estimates.keys() >= ESTIMATES
        assert fit.estimates["r0"].lower < 2.6 < fit.estimates["r0"].upper
        assert fit.to_pandas().loc["dispersion", "value"] == fit.scenario.disease.dispersion
        assert fit.verdict() and fit._repr_html_()
        doubt = door.uncertainty({"scenario": fit.scenario, "draws": fit.draws})
        assert 1.1 < doubt.r_effective.estimate < 1.5

Path("cases.csv").write_text(command("example", "fit"))
flags = "--as-of", "2026-03-22", "--linked-fraction", "1", "--column", "onset=onset", "--seed", "1"
assert "dispersion" in command("fit", "cases.csv", *flags, "--url", url)
Path("fit.json").write_text(command("fit", "cases.csv", *flags, "--json"))
print(round(json.loads(command("evaluate", "fit.json", "--url", url, "--json"))["r_effective"]))
