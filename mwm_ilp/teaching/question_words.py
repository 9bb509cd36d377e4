"""How a model states each option of the question, for lessons and for the comments of files."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ..formulations import Model, TreeModel
from ..support.text import counted
from .stage import QuestionStage, decimal, measured

Names = Callable[[str, Sequence[int]], str]
"""Lists nodes or wavelengths, given their kind and their numbers."""


def symbols(stage: QuestionStage, model: Model) -> list[tuple[str, str, str]]:
    """Return the model's notation, with the symbols that the question brings."""
    problem, found = stage.problem, list(model.notation)
    if "cost" in problem.measures:
        found.append(("c[w]", "c_w", "the cost of wavelength w"))
    if not isinstance(model, TreeModel):
        return found
    if model.hubs:
        found.append(("h", "h", "a hub: the nodes of one connected component of one wavelength"))
        found.append(("w(h)", "w(h)", "the wavelength of hub h"))
    if problem.max_hops is not None:
        found.append(("H", "H", f"the most links on a path from r, here {problem.max_hops}"))
    if problem.max_length is not None:
        found.append(("L", "L", f"the greatest length of a path from r, here {model.paths.limit}"))
        found.append(("length(uv)", r"\ell_{uv}", "the length of the shortest link from u to v"))
    if model.paths.d or problem.objective == "length":
        found.append(("length(uv,w)", r"\ell_{uvw}", "the length of the link uv that offers w"))
    return found


def conditions(stage: QuestionStage, model: Model, names: Names) -> Iterator[str]:
    """Yield a few sentences on each option that was given."""
    yield from _on_the_network(stage, names)
    if isinstance(model, TreeModel):
        yield from _on_the_tree(stage, model, names)
    if stage.first is not None:
        yield _on_the_first_stage(stage)
    elif stage.question.then:
        yield "The second objective waits for a first tree, so this is the model of the first."


def remarks(stage: QuestionStage) -> list[str]:
    """Return what the question leaves out, as sentences."""
    return [f"{remark[0].upper()}{remark[1:]}." for remark in stage.question.remarks]


def _on_the_network(stage: QuestionStage, names: Names) -> Iterator[str]:
    question, given = stage.question, stage.question.conditions
    number = {node: v for v, node in enumerate(question.network.nodes)}
    if "source" in given:
        yield f"The source, {names('node', [stage.problem.root])}, is the first terminal."
    if "avoid" in given:
        nodes = names("node", [number[node] for node in given["avoid"]])
        yield f"The tree avoids {nodes}, so the model has no link there."
    for pair in given.get("avoid_link", ()):
        ends = " and ".join(names("node", [number[node]]) for node in pair)
        yield f"The tree avoids the link between {ends}, so the model lacks it."
    if forbidden := question.numbers(question.forbid):
        yield f"A forbidden wavelength opens no link. Forbidden: {names('wavelength', forbidden)}."
    if lit := question.numbers(question.lit):
        counts = ", but it counts towards the most wavelengths" * ("max_wavelengths" in given)
        yield (
            "A lit wavelength is paid for already, so it adds nothing to the cost or the number "
            f"of wavelengths that is minimised{counts}. Lit: {names('wavelength', lit)}."
        )


def _on_the_tree(stage: QuestionStage, model: TreeModel, names: Names) -> Iterator[str]:
    problem = stage.problem
    if (most := problem.limits.get("different")) is not None:
        yield f"The row different_limit allows at most {counted(most, 'different wavelength')}."
    if problem.converters:
        yield (
            f"Different wavelengths may meet only at {names('node', sorted(problem.converters))}. "
            "The continuity rows see to that, since no stretch can start elsewhere but at the root."
        )
    elif problem.converters is not None:
        yield "No node converts: one stretch starts at the root, and the continuity rows keep it."
    if problem.max_hops is not None:
        hops = counted(problem.max_hops, "hop")
        yield f"The rows hop_limit keep each terminal within {hops} of the source."
    if problem.max_length is not None:
        yield " ".join(_on_lengths(model, problem.max_length))


def _on_lengths(model: TreeModel, longest: float) -> Iterator[str]:
    paths = model.paths
    rows = "length_limit and distance" if paths.d else "length_limit"
    yield f"The rows {rows} keep each terminal within a length of {decimal(longest)} of the source."
    if paths.step != 1 or paths.limit != longest:
        yield f"They count whole steps of {decimal(paths.step)}, so the limit is {paths.limit}."
    if paths.limit + 1 in paths.steps.values():
        yield f"A link that is too long by itself counts as {paths.limit + 1}."
    if not paths.is_exact:
        yield (
            "Lengths are rounded down to steps, so a path can pass that is too long by less than a "
            "step for each link. The solve checks every tree, and rules such paths out."
        )


def _on_the_first_stage(stage: QuestionStage) -> str:
    first, name = stage.first, stage.question.minimize
    assert first is not None
    value = measured(name, first.objective)
    found = (
        f"The first has proven that the optimum is {value}"
        if first.status == "optimal"
        else f"The first was stopped at {value}, which may not be its optimum"
    )
    return f"This is the second of two stages. {found}, and the row {name}_limit keeps to that."


def scaling(stage: QuestionStage) -> Iterator[str]:
    """Yield what the whole numbers in the model's objective and limits stand for."""
    reason = "A solver's proof is exact only in whole numbers, so"
    if "cost" in stage.problem.measures and stage.question.unit != 1:
        yield f"{reason} c[w] counts the cost in units of {decimal(stage.question.unit)}."
    if stage.problem.objective == "length" and (stage.unit != 1 or stage.is_rounded):
        rounded = ", to which each link is rounded" * stage.is_rounded
        yield f"{reason} the objective counts lengths in units of {decimal(stage.unit)}{rounded}."
