"""The words that a line list's cells hold in place of a date or a number."""

import re
from functools import lru_cache

from ringfence.files.cells import MISSING, NOBODY, plain

SAYS_UNKNOWN = {"unknown", "missing", "?", "unk", "not known", "inconnu", "desconocido"}
SAYS_UNKNOWN |= {"desconhecido", "ignorado"}
EMPTY = (MISSING | {word.lower() for word in NOBODY} | {"", ".", "nat", "--"}) - SAYS_UNKNOWN
_NO = {"no", "n", "false", "f", "non", "nein", "não", "nao", "faux", "falsch", "falso", "unchecked"}
NO_DATE = _NO | {"never", "not isolated", "asymptomatic", "inf"}
YES = {"yes", "y", "true", "t", "1", "1.0", "x", "oui", "ja", "si", "sí", "sim", "s", "vrai"}
YES |= {"wahr", "verdadero", "verdadeiro", "checked"}
NO = _NO | {"0", "0.0"}
# The last of each are how our own simulator says what removed a case.
TRACED = YES | {"traced", "tracing"}
NOT_TRACED = NO | {"not traced", "untraced", "diagnosis", "self_isolation"}
ELSEWHERE = {"imported", "import", "travel", "abroad", "overseas", "importé", "importe"}
ELSEWHERE |= {"importado", "importada", "travel-related", "travel related"}
LOCAL = NO | {"local", "locally acquired", "autochthonous", "autochtone", "autóctono", "autóctone"}
LOCAL |= {"import-related", "community"}
# What stands in an infector's place without naming anyone.
NO_ONE = ELSEWHERE | {"index", "index case", "primary", "primary case", "community", "sporadic"}
NO_ONE |= {"unlinked", "not linked", "environment", "animal", "zoonotic", "seed"} | SAYS_UNKNOWN
DISCARDED = re.compile(
    r"(?<![a-z])(not?[ _-]?(a[ _-])?cas[eo]|non[ _-]?case?|n[ãa]o[ _-](é )?caso|discarded"
    r"|ruled[ _-]out|excluded|negati(ve|f|vo)|négatif|descartad[oa]|écarté|ecarte"
    r"|invalid[ée]|infirm[ée]|pas un cas|duplicate|rejected)(?![a-z])|^contact$"
)

word = lru_cache(maxsize=4096)(plain)


def is_blank(text: str) -> bool:
    return word(text) in EMPTY or word(text) in SAYS_UNKNOWN
