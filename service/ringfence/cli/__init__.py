"""The command line. Commands import what they need when they run, so that --help is instant."""

from ringfence.cli.commands import app

__all__ = ["app"]
