import pytest

from core.tiling.formats.reader import parse
from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_fuzzing_starts_from_sound_inputs(name, tmp_path):
    target = TARGETS[name]
    for seed in target.seeds(tmp_path):
        target.run(seed.encode(), tmp_path)
        assert name == "session" or any(found.tiling for found in parse(seed)), seed
