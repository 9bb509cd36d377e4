"""A network whose names are as hard on a file format as names can be."""

from mwm_ilp.instance import Instance, Link

NODES = [
    *("x+", "x-", "X-", "a_b", "a", "b_c", "c", 1, "1", "", "End", "e5"),
    *("Köln", "Koln", "東京", "大阪", "$\\frac{1}{$", "<b>&amp;</b>", "line\nbreak\x1b[31m"),
    *("a, b", "`|`", "```", "%#~^]", "long" * 80, ("tuple", 2)),
]
WAVELENGTHS = [1, "1", 193.1, "193_1", "λ", "\\end{document}", "* RHS"]


def awkward_instance():
    """A ring with chords that needs several wavelengths."""
    count = len(NODES)
    links = [Link(NODES[i], NODES[(i + 1) % count], (WAVELENGTHS[i // 4],)) for i in range(count)]
    links += [Link("a_b", "c", ("λ",)), Link("a", "b_c", (1,)), Link("x+", "東京", ("1", 193.1))]
    return Instance.build(NODES, links, NODES[::3] + NODES[14:19], name="$bad\n<i>name</i>$")
