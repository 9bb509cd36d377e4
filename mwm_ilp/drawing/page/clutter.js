// Finding free places on the screen for names, so that they cover neither the tree nor each other.

const CELL = 4; // pixels
const [FREE, LINE, SOLID] = [0, 1, 2];
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** A grid over the screen that holds what covers each spot. */
class Clutter {
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  addBox(centre, width, height, kind = SOLID) {
    for (const cell of this.cellsOf(centre, width, height)) {
      this.cells[cell] = Math.max(this.cells[cell], kind);
    }
  }

  addLine(points) {
    for (let i = 1; i < points.length; i++) {
      const [[x1, y1], [x2, y2]] = [points[i - 1], points[i]];
      const steps = Math.min(distance(points[i - 1], points[i]) / CELL, this.columns + this.rows);
      for (let share = 0; share <= 1; share += 1 / steps) {
        this.addBox([x1 + share * (x2 - x1), y1 + share * (y2 - y1)], 0, 0, LINE);
      }
    }
  }

  /** Take a box if it covers nothing worse than `tolerated`, and tell whether it was taken. */
  take(centre, width, height, tolerated) {
    if (this.cellsOf(centre, width, height).some((cell) => this.cells[cell] > tolerated)) {
      return false;
    }
    this.addBox(centre, width, height);
    return true;
  }

  /** Take a box beside a point and within the screen. Return its centre, or null. */
  takeBeside([x, y], gap, width, height, tolerated) {
    for (const reach of [gap, gap + CELL]) {
      for (const [right, down] of SIDES) {
        const share = right && down ? 0.7 : 1;
        const centre = [
          x + right * (width / 2 + share * reach),
          y + down * (height / 2 + share * reach),
        ];
        const inside = centre[0] > width / 2 && centre[0] + width / 2 < this.columns * CELL;
        if (inside && this.take(centre, width, height, tolerated)) return centre;
      }
    }
    return null;
  }

  cellsOf([x, y], width, height) {
    const span = (middle, size, count) => [
      Math.max(0, Math.floor((middle - size / 2) / CELL)),
      Math.min(count - 1, Math.floor((middle + size / 2) / CELL)),
    ];
    const [[left, right], [top, bottom]] = [
      span(x, width, this.columns),
      span(y, height, this.rows),
    ];
    const cells = [];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) cells.push(row * this.columns + column);
    }
    return cells;
  }
}
