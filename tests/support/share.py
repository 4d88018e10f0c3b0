"""CI runs a smaller seeded share of the longest suites, by SHARE=small. `make` runs the whole."""

import os

IS_SMALL = os.environ.get("SHARE") == "small"


def share(whole, small):
    return small if IS_SMALL else whole
