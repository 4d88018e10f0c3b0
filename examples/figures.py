"""What the example scripts share: their options, a client, and a way to save a picture."""

import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from ringfence import Client

_parser = argparse.ArgumentParser(description="Redraw a paper's figures from a running service.")
_parser.add_argument("--url", default="http://127.0.0.1:8000")
_parser.add_argument(
    "--out", type=Path, default=Path("docs/images"), help="folder for the pictures"
)
_parser.add_argument("--quick", action="store_true", help="low resolution")
_options = _parser.parse_args()

client = Client(_options.url)
# Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
plt.rcParams.update(
    {"axes.spines.top": False, "axes.spines.right": False, "font.size": 9, "legend.frameon": False}
)


def size(full, quick):
    return quick if _options.quick else full


def axis(parameters, values):
    return {"parameters": parameters.split(), "values": np.asarray(values).tolist()}


def sweep(scenario, *axes, output="r_effective"):
    """One output as an array with a dimension for each axis, and NaN where there is no value."""
    table = client.submit_sweep({"scenario": scenario, "axes": axes, "outputs": [output]}).wait()
    return np.array(table.columns[output], dtype=float).reshape([len(a["values"]) for a in axes])


def panels(rows, columns, *, x, y, **options):
    figure, axes = plt.subplots(
        rows,
        columns,
        figsize=(min(4.2 * columns, 10), 2.7 * rows + 0.7),
        layout="constrained",
        **options,
    )
    figure.supxlabel(x, fontsize=10)
    figure.supylabel(y, fontsize=10)
    return np.ravel(axes)


def save(name):
    _options.out.mkdir(parents=True, exist_ok=True)
    plt.savefig(_options.out / f"{name}.png", dpi=size(100, 40))
    plt.close()
