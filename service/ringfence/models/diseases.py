"""Published figures for some diseases, with their sources."""

import json
from importlib import resources
from typing import Any

from ringfence_schemas.catalogue import Citation, DiseaseList, PresetInfo
from ringfence_schemas.general import Disease

_TITLES = {
    "covid19": "COVID-19 (ancestral strain)",
    "sars": "SARS",
    "mers": "MERS",
    "ebola": "Ebola",
    "mpox_clade_i": "Mpox, clade I",
    "influenza_h1n1": "Influenza A (H1N1, 2009)",
}
# The figures that a scenario can do without, and what it assumes then.
ASSUMED = {"dispersion": "no superspreading", "asymptomatic_fraction": "a value of 0"}


def _preset(name: str, figures: dict[str, Any]) -> PresetInfo:
    return PresetInfo(
        name=name,
        title=_TITLES[name],
        disease=Disease(**{figure: entry["value"] for figure, entry in figures.items()}),
        citations=[
            Citation(figure=figure, source=entry["source"], note=entry.get("note"))
            for figure, entry in figures.items()
        ],
        missing=[figure for figure in ASSUMED if figure not in figures],
    )


_DATA = json.loads(resources.files(__package__).joinpath("diseases.json").read_bytes())
PRESETS = {name: _preset(name, figures) for name, figures in _DATA["diseases"].items()}
DISEASES = DiseaseList(about=_DATA["about"], diseases=list(PRESETS.values()))
