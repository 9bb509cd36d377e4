"""A toy solver that takes no model: it tries every set of wavelengths, the small ones first."""

from itertools import combinations

SOURCE = "subsets"


def run(bounds, threads, seed):
    """Offer sets and prove bounds until they meet, and stop soon when told to."""
    while not bounds.should_stop():
        size = bounds.lower
        for chosen in combinations(range(bounds.problem.num_wavelengths), size):
            if bounds.offer(chosen, SOURCE) or bounds.should_stop():
                return
        bounds.prove(size + 1, SOURCE)
