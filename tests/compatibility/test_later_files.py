"""The kinds of file that came after 8f729b3 go on opening too."""

import shutil
from pathlib import Path

import mwm_ilp
from tests.helpers import ROOT

HERE = Path(__file__).parent


def test_a_checkpoint_of_format_1_goes_on(tmp_path):
    """It was stopped within its last level."""
    network = mwm_ilp.read(ROOT / "benchmarks/data/wdm/gabriel200-independent-w96-f4-t16.json.gz")
    path, told = shutil.copy(HERE / "2d2a48a" / "checkpoint.json", tmp_path), []
    result = mwm_ilp.solve(network, checkpoint=path, on_message=told.append)
    assert (result.status, result.objective) == ("optimal", 10)
    assert len(told) == 1 and told[0].endswith("best 10, lower bound 9.")


def test_certificates_of_format_2_replay():
    folder, network = HERE / "certificates-2", mwm_ilp.read("geant2012")
    assert mwm_ilp.check_certificate(network, folder / "count.json") == 7
    network = mwm_ilp.read("tatanld")
    costs = {w: 4 + i % 5 / 2 for i, w in enumerate(network.wavelengths)}
    least = mwm_ilp.solve(network, costs=costs).objective
    assert mwm_ilp.check_certificate(network, folder / "costs.json.gz", costs=costs) == least
