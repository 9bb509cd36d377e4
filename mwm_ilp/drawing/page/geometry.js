// Points are pairs, and a link runs through its `points`.

function clamped(value, [least, most]) {
  return Math.min(Math.max(value, least), most);
}

function distance([x1, y1], [x2, y2]) {
  return Math.hypot(x1 - x2, y1 - y2);
}

function pathOf(links) {
  return links.map(({ points }) => `M${points.join("L")}`).join("");
}

function middleOf({ points }) {
  const [a, b] = [Math.floor, Math.ceil].map((round) => points[round((points.length - 1) / 2)]);
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

function distanceToLine([x, y], points) {
  const gaps = points.slice(1).map(([x2, y2], i) => {
    const [x1, y1] = points[i];
    const along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
    const share = clamped(along || 0, [0, 1]);
    return distance([x, y], [x1 + share * (x2 - x1), y1 + share * (y2 - y1)]);
  });
  return Math.min(...gaps);
}
