"""``verify``, ``compare`` and ``draw`` find the same faults in the same answer."""

import random
import re

import pytest

import mwm_ilp
from mwm_ilp.approximation.plugins import check_answer
from tests.helpers import random_instance, seeds


def answers(instance, rng):
    """Yield a random set of wavelengths, and random links in each form that is read."""
    yield rng.sample(instance.wavelengths, rng.randint(1, len(instance.wavelengths)))
    links = rng.sample(instance.links, rng.randint(1, len(instance.links)))
    yield [(link.source, link.target, rng.choice(instance.wavelengths)) for link in links]
    yield [(link.source, link.target, None) for link in links]
    yield [(link.source, link.target, {"wavelength": link.wavelengths[0]}) for link in links]


def test_they_agree_on_random_answers():
    verdicts = set()
    for seed in seeds(15):
        instance = random_instance(seed)
        for answer in answers(instance, random.Random(seed)):
            verdict = mwm_ilp.verify(instance, answer, time_limit=0)
            reply = check_answer(instance, answer)  # what compare makes of a plug-in's answer
            verdicts.add(verdict.valid)
            if verdict.valid:
                assert (reply.fault, len(reply.wavelengths)) == ("", verdict.objective)
                continue
            assert reply.fault.startswith(verdict.faults[0].message)
            with pytest.raises(mwm_ilp.InputError, match=re.escape(verdict.faults[0].message)):
                mwm_ilp.draw(instance, result=answer)
    assert verdicts == {True, False}
