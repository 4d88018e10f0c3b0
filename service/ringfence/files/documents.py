"""A request from a JSON or YAML file."""

import json
import re
from typing import Any

import yaml

from ringfence.errors import InputError
from ringfence.files.text import decode


class _Loader(yaml.SafeLoader):
    """YAML 1.1 takes 1e-3 for text."""


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^[-+]?\d[\d.]*[eE][-+]?\d+$"), list("-+0123456789")
)


def read(data: bytes, name: str) -> dict[str, Any]:
    text = decode(data)[0]
    try:
        try:
            document = json.loads(text)
        except ValueError:
            if name.lower().endswith(".json"):
                raise
            document = yaml.load(text, _Loader)
    except (ValueError, yaml.YAMLError, RecursionError) as error:
        raise InputError.at("", f"{name} is not valid JSON or YAML: {error}") from None
    if not isinstance(document, dict):
        raise InputError.at("", f"{name} must hold one object, of field names and their values")
    return document
