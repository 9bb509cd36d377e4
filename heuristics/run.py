"""What every algorithm does first and last: read the graph, keep a trace, build the tree."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from mwm_names import counted, joined

from .answer import Answer, Guarantee, Step
from .cleanup import without_redundant
from .errors import ShouldStop, Stopped
from .named import NamedNetwork, Terminals
from .network import Link, wavelengths_in

if TYPE_CHECKING:
    import networkx as nx

MOST_NAMED = 20  # wavelengths in one sentence of a trace


class Run(NamedNetwork):
    """One run of an algorithm on a graph whose terminals can be connected."""

    def __init__(
        self, algorithm: str, graph: nx.Graph, terminals: Terminals, should_stop: ShouldStop
    ) -> None:
        super().__init__(graph, terminals)
        self.require_connected()
        self.algorithm = algorithm
        self.guarantee: Guarantee | None = None
        self._trace: list[Step] = []
        self._asked = should_stop
        self._stopped = False

    def should_stop(self) -> bool:
        """Ask the caller, and remember a yes."""
        self._stopped = self._stopped or bool(self._asked())
        return self._stopped

    def note(self, action: str, text: str, hubs: Sequence[int] = (), **details: Any) -> None:
        """Add a step that opens these hubs to the trace."""
        names = self.names(self.network.wavelength_of[h] for h in hubs)
        self._trace.append(Step(action, text, names, self.links(self.network.links(hubs)), details))

    def note_set(self, action: str, text: str, wavelengths: Iterable[int], **details: Any) -> None:
        """Add a step about whole wavelengths; ``{}`` in the text stands for their list."""
        names = self.names(wavelengths)
        self._trace.append(Step(action, text.format(joined(names, MOST_NAMED)), names, (), details))

    def wavelength(self, h: int) -> Hashable:
        """Return the name of a hub's wavelength."""
        return self.wavelengths[self.network.wavelength_of[h]]

    def answer(self, choose: Callable[[], Sequence[int]], cleanup: bool) -> Answer:
        """Build the answer from the hubs that ``choose`` returns, in the order taken."""
        import networkx as nx

        try:
            hubs = choose()
        except Stopped:
            hubs, _ = self.network.reach()
            self.note("stop", "Stopped without an answer: a breadth-first tree stands in.")
        else:
            if self._stopped:
                self.note("stop", "Stopped early: the best answer so far stands.")
        links = self.network.tree(hubs)
        taken = list(dict.fromkeys(self.network.wavelength_of[h] for h in hubs))
        if cleanup:
            links, taken = self._cleaned(links, taken)
        self._note_tree(links, taken)
        tree = nx.Graph()
        tree.add_nodes_from(self.nodes[t] for t in self.network.terminals)
        tree.add_edges_from((u, v, {"wavelength": w}) for u, v, w in self.links(links))
        names = list(self.names(wavelengths_in(links)))
        guarantee = None if self._stopped else self.guarantee
        return Answer(self.algorithm, names, tree, tuple(self._trace), guarantee, self._stopped)

    def _cleaned(self, links: list[Link], taken: list[int]) -> tuple[list[Link], list[int]]:
        used = set(wavelengths_in(links))
        kept = without_redundant(self.network, [w for w in taken if w in used], self.should_stop)
        dropped = sorted(set(taken).difference(kept))
        text = "Clean-up drops {}." if dropped else "Clean-up finds nothing to drop."
        self.note_set("cleanup", text, dropped)
        return self.network.tree(self.network.whole(kept)), kept

    def _note_tree(self, links: list[Link], taken: list[int]) -> None:
        names = self.names(wavelengths_in(links))
        text = f"The tree uses {counted(len(names), 'wavelength')}"
        if len(taken) > len(names):
            text += f" of the {len(taken)} taken; the rest join no terminal to it"
        step = Step("tree", f"{text}.", names, self.links(links), {"taken": len(taken)})
        self._trace.append(step)
