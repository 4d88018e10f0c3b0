"""The example line list, under a name that released programs import."""

from importlib import resources

# An invented outbreak, from our own simulator. docs/fitting.md gives its true figures.
EXAMPLE = resources.files("ringfence").joinpath("fitting", "example.csv")
