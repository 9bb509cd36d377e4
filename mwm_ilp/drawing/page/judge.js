// Judging a set of wavelengths by the rules of a question. Nothing here touches the page.
//
// A set is accepted only if a tree over it is known to keep every rule. So no reader can be told
// that they have beaten a proven optimum.

const ROUNDING = 1e-9; // the share by which a sum of lengths may pass its limit, as in the checker

/**
 * Return what the wavelengths in the set `on` achieve. `knownTrees` keep the rules.
 *
 * The `fault` is null for an answer. Otherwise it is "apart", "converters", "hops" or "length",
 * with the terminals that are `stranded` by it; "too many"; or "undecided".
 */
function judge(network, rules, on, knownTrees) {
  const open = openLinks(network, rules, on);
  const around = network.nodes.map(() => []);
  for (const { link, wavelengths } of open) {
    around[link.u].push({ to: link.v, link, wavelengths });
    around[link.v].push({ to: link.u, link, wavelengths });
  }
  const groups = terminalGroups(around, rules);
  const verdict = (fault, stranded = []) => ({ open, groups, fault, stranded });
  if (groups.length > 1) {
    return verdict(
      "apart",
      groups.slice(1).flatMap((group) => group.terminals),
    );
  }
  const hasLimits = [rules.converters, rules.maxHops, rules.maxLength].some((r) => r !== null);
  const holdsKnownTree = knownTrees.some((tree) => tree.every(([, w]) => on.has(w)));
  if (hasLimits && !holdsKnownTree && rules.terminals.length > 1) {
    const { fault, stranded } = lookForTree(around, rules);
    if (fault) return verdict(fault, stranded);
  }
  return verdict(on.size > (rules.maxWavelengths ?? Infinity) ? "too many" : null);
}

function openLinks(network, rules, on) {
  const avoided = new Set(rules.barredLinks);
  const usable = new Set([...on].filter((w) => !rules.forbid.includes(w)));
  return network.links
    .filter((_, i) => !avoided.has(i))
    .map((link) => ({ link, wavelengths: link.free.filter((w) => usable.has(w)) }))
    .filter(({ wavelengths }) => wavelengths.length);
}

/** Return the pieces that hold terminals: that of the source first, and else the largest. */
function terminalGroups(around, rules) {
  const groups = [];
  for (const terminal of rules.terminals) {
    let group = groups.find(({ nodes }) => nodes.has(terminal));
    if (!group) {
      groups.push((group = { nodes: new Set([terminal]), terminals: [] }));
      for (const node of group.nodes) around[node].forEach(({ to }) => group.nodes.add(to));
    }
    group.terminals.push(terminal);
  }
  if (rules.source !== null) return groups;
  return groups.sort((a, b) => b.terminals.length - a.terminals.length);
}

/**
 * Shortest paths decide a single limit on reach. With converters or two limits the problem is
 * hard: the paths may all exist and yet not form a tree, and the set is then "undecided".
 */
function lookForTree(around, rules) {
  const equipped = rules.converters && new Set([...rules.converters, rules.source]);
  const mayConvert = (node) => !equipped || equipped.has(node);
  const root = rules.source ?? rules.terminals.find(mayConvert) ?? rules.terminals[0];
  const limits = {
    hops: rules.maxHops ?? Infinity,
    length: (rules.maxLength ?? Infinity) * (1 + ROUNDING),
  };
  const measures = rules.maxLength === null ? ["hops"] : ["hops", "length"];
  const starts = mayConvert(root) ? [null] : new Set(around[root].flatMap((a) => a.wavelengths));

  const attempt = (start) => {
    for (const measure of measures) {
      const paths = shortestPaths(around, root, start, mayConvert, measure);
      const lost = rules.terminals.filter((t) => !paths.has(t));
      if (lost.length) return { fault: "converters", stranded: lost };
      const far = rules.terminals.filter((t) => paths.get(t)[measure] > limits[measure]);
      if (far.length) return { fault: measure, stranded: far };
      if (formTree(paths, rules.terminals, limits)) return { fault: null, stranded: [] };
    }
    return { fault: "undecided", stranded: [] };
  };

  let best = null;
  for (const start of starts) {
    const outcome = attempt(start);
    if (!outcome.fault) return outcome;
    if (!best || outcome.stranded.length < best.stranded.length) best = outcome;
  }
  return best;
}

/** Map each node to the last step of its shortest path; only a converter changes wavelength. */
function shortestPaths(around, root, start, mayConvert, measure) {
  const other = measure === "hops" ? "length" : "hops";
  const beats = (a, b) => !b || (a[measure] - b[measure] || a[other] - b[other]) < 0;
  const stateOf = ({ node, w }) => (mayConvert(node) ? node : `${node} ${w}`);
  const first = { node: root, w: start, hops: 0, length: 0, before: null };
  const byState = new Map([[stateOf(first), first]]);
  const byNode = new Map();
  const queue = [first];
  for (const step of queue) {
    if (byState.get(stateOf(step)) !== step) continue;
    if (beats(step, byNode.get(step.node))) byNode.set(step.node, step);
    for (const { to, link, wavelengths } of around[step.node]) {
      for (const w of wavelengths) {
        if (w !== step.w && !mayConvert(step.node)) continue;
        const length = step.length + (link.lengths?.[w] ?? link.length ?? 0);
        const next = { node: to, w, hops: step.hops + 1, length, before: step };
        if (beats(next, byState.get(stateOf(next)))) {
          byState.set(stateOf(next), next);
          queue.push(next);
        }
      }
    }
  }
  return byNode;
}

/** Tell whether the terminals' paths agree wherever they meet, and keep both limits. */
function formTree(paths, terminals, limits) {
  const tree = new Map();
  return terminals.every((terminal) => {
    const last = tree.get(terminal) ?? paths.get(terminal);
    for (let step = last; step && tree.get(step.node) !== step; step = step.before) {
      if (tree.has(step.node)) return false;
      tree.set(step.node, step);
    }
    return last.hops <= limits.hops && last.length <= limits.length;
  });
}
