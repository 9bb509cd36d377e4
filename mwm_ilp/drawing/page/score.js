// What the page says of the reader's set. The amounts of a goal are whole numbers of its unit.

/** Return the two figures of the scoreboard, each as [heading, value]. */
function scoreboard({ goal, wavelengths }, on) {
  if (goal.measure === "conversions") {
    return [
      ["Switched on", on.size],
      ["In the tree", goal.best === null ? "–" : wavelengths.length],
    ];
  }
  const heading = goal.best === null || goal.best === goal.lower ? goal.title : "Best so far";
  return [
    [goal.measure === "cost" ? "Your cost" : "Your count", amount(goal, priceOf(goal, on))],
    [heading, goal.best === null ? "–" : amount(goal, goal.best)],
  ];
}

/** Return a mood and a sentence for the wavelengths of the tree itself. */
function invitation({ goal }) {
  const challenge = goal.measure === "cost" ? "Can you pay less?" : "Can you do with fewer?";
  return ["good", `The wavelengths of the tree are on. ${challenge}`];
}

/** Return a mood ("bad", "open", "good" or "best") and a sentence. */
function comment({ rules, goal }, on, { fault, groups, stranded }) {
  const these = `${counted(stranded.length, "terminal")} ${stranded.length === 1 ? "is" : "are"}`;
  const complaint = {
    apart: `The terminals fall into ${groups.length} groups, and ${these} cut off.`,
    converters: `${these} out of reach, since only a converter can change the wavelength.`,
    hops: `${these} more than ${counted(rules.maxHops, "hop")} from the source.`,
    length: `${these} farther than ${rules.maxLength} from the source.`,
    "too many": `The terminals connect, but the limit is ${counted(rules.maxWavelengths, "wavelength")}.`,
  }[fault];
  if (complaint) return ["bad", complaint];
  if (fault) {
    return [
      "open",
      "Each terminal has a path, but this page finds no single tree that keeps every limit, so the set does not count.",
    ];
  }
  const [mood, standing] = standingOf(goal, priceOf(goal, on));
  return [mood, `All terminals connect. ${standing}`];
}

function standingOf(goal, price) {
  if (goal.measure === "conversions")
    return ["good", "The conversions depend on which links a tree takes."];
  if (goal.best === null)
    return ["good", goal.lower === null ? "" : "The solver found no tree in its time."];
  const excess = amount(goal, Math.abs(price - goal.best));
  if (goal.best === goal.lower) {
    if (price > goal.best) return ["good", `You are ${excess} above the optimum.`];
    return ["best", "This is optimal: it is proven that no set does better."];
  }
  const bound = goal.lower
    ? `The optimum is at least ${amount(goal, goal.lower)}.`
    : "The optimum is not proven.";
  if (price > goal.best) return ["good", `You are ${excess} above the best tree found. ${bound}`];
  if (price === goal.best) return ["good", `This equals the best tree found. ${bound}`];
  return ["best", `You beat the best tree found by ${excess}. ${bound}`];
}

function priceOf(goal, on) {
  return [...on].reduce((sum, w) => sum + goal.prices[w], 0);
}

function amount(goal, units) {
  return tidy(units * goal.unit);
}
