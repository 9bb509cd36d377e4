// The trade-off as a small chart whose points can be chosen.

const CHART = { width: 320, height: 170, left: 38, right: 14, top: 12, bottom: 36 };
const MOST_TICKS = 6;

/** Draw the chart, and return an element for each point. */
function drawChart(element, points, choose) {
  const { width, height, left, right, top, bottom } = CHART;
  const x = axis(
    points.map((p) => p.wavelengths),
    left + 12,
    width - right,
  );
  const y = axis(
    points.flatMap((p) => [p.conversions, p.bound]),
    height - bottom - 8,
    top,
  );
  const stairs = points.map((p, i) => {
    return i
      ? `H${x.at(p.wavelengths)}V${y.at(p.conversions)}`
      : `M${x.at(p.wavelengths)} ${y.at(p.conversions)}`;
  });
  const dots = points.map((p, i) => {
    const [cx, cy] = [x.at(p.wavelengths), y.at(p.conversions)];
    const dot = svg(
      "g",
      { class: p.proven ? "point" : "point unproven" },
      svg(
        "title",
        {},
        `${counted(p.wavelengths, "wavelength")}, ${counted(p.conversions, "conversion")}`,
      ),
      svg("path", { d: `M${cx} ${cy}V${y.at(p.bound)}` }),
      svg("circle", { class: "halo", cx, cy, r: 10 }),
      svg("circle", { class: "dot", cx, cy, r: 4 }),
    );
    dot.addEventListener("click", () => choose(i));
    return dot;
  });
  filled(element, { viewBox: `0 0 ${width} ${height}` }, [
    ...y.ticks.map((t) => svg("path", { class: "grid", d: `M${left} ${y.at(t)}H${width}` })),
    ...y.ticks.map((t) => svg("text", { x: left - 12, y: y.at(t) }, t)),
    ...x.ticks.map((t) => svg("text", { x: x.at(t), y: height - bottom + 8 }, t)),
    svg("text", { x: (left + width) / 2, y: height - 9 }, "wavelengths"),
    svg(
      "text",
      { transform: `translate(6 ${(top + height - bottom) / 2}) rotate(-90)` },
      "conversions",
    ),
    svg("path", { class: "stairs", d: stairs.join("") }),
    ...dots,
  ]);
  return dots;
}

/** Spread whole values from one place to another, with round ticks. */
function axis(values, from, to) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max(1, (most - least) / MOST_TICKS);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
  const ticks = [];
  for (let tick = Math.ceil(least / step) * step; tick <= most; tick += step) ticks.push(tick);
  const share = (value) => (most > least ? (value - least) / (most - least) : 0.5);
  return { ticks, at: (value) => from + share(value) * (to - from) };
}
