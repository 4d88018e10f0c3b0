import shutil
import sys

from ringfence.core.numerics import compiled
from tests.support.programs import run

KERNEL = """
from core.helper import constant
from core.numerics.compiled import kernel

@kernel
def answer():
    return constant()
"""
HELPER = """
from core.numerics.compiled import inlined

@inlined
def constant():
    return {}
"""
PROGRAM = "from core.kernel import answer; print(answer(), sum(answer.stats.cache_hits.values()))"


def test_machine_code_is_reused_until_any_file_of_the_core_changes(tmp_path):
    core = tmp_path / "core"
    (core / "numerics").mkdir(parents=True)
    shutil.copy(compiled.__file__, core / "numerics")
    (core / "kernel.py").write_text(KERNEL)

    def answer_and_cache_hits(constant):
        (core / "helper.py").write_text(HELPER.format(constant))
        return run(tmp_path, sys.executable, "-B", "-c", PROGRAM, NUMBA_CACHE_DIR="").split()

    assert answer_and_cache_hits(1) == ["1", "0"]
    assert answer_and_cache_hits(1) == ["1", "1"]
    assert answer_and_cache_hits(2) == ["2", "0"]
    assert len(list((core / "__pycache__" / "compiled").iterdir())) == 1
