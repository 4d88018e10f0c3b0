"""A request from a JSON or YAML file."""

import json
import re
from typing import Any

import yaml

from ringfence.errors import InputError
from ringfence.files.text import decode
from ringfence.validation import refuse_repeated_keys

# With its aliases written out. No request that the service takes is nearly this long.
MOST_VALUES = 5_000_000


class _Loader(yaml.SafeLoader):
    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            if key.value in seen:
                line = key.start_mark.line + 1
                raise InputError.at("", f"line {line}: {key.value[:80]!r} appears twice; keep one")
            seen.add(key.value)
        return node

    def construct_document(self, node: yaml.Node) -> Any:
        if _values(node, {}) > MOST_VALUES:
            raise InputError.at("", f"its aliases stand for over {MOST_VALUES:,} values; use fewer")
        return super().construct_document(node)


# YAML 1.1 takes 1e-3 for text.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^[-+]?\d+(\.\d*)?[eE][-+]?\d+$"), list("-+0123456789")
)


def _values(node: Any, known: dict[int, float]) -> float:
    if isinstance(node, yaml.ScalarNode):
        return 1
    if id(node) not in known:
        # A value that holds itself is endless.
        known[id(node)] = float("inf")
        parts = node.value if isinstance(node, yaml.Node) else node
        known[id(node)] = sum(_values(part, known) for part in parts)
    return known[id(node)]


def read(data: bytes, name: str) -> dict[str, Any]:
    text = decode(data)[0]
    try:
        try:
            document = json.loads(text)
        except ValueError:
            if name.lower().endswith(".json"):
                raise
            document = yaml.load(text, _Loader)
        else:
            refuse_repeated_keys(text)
    # PyYAML lets the last three through from a value that does not fit its tag.
    except (
        ValueError,
        yaml.YAMLError,
        RecursionError,
        LookupError,
        AttributeError,
        TypeError,
    ) as error:
        # The parser's message may quote a value of any length.
        raise InputError.at("", f"{name} is not valid JSON or YAML: {str(error)[:600]}") from None
    if not isinstance(document, dict):
        raise InputError.at("", f"{name} must hold one object, of field names and their values")
    return document
