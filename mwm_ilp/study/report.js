// A click on a heading sorts its table, and the box above the runs filters them.

function sortBy(heading) {
  const table = heading.closest("table");
  const descending = heading.getAttribute("aria-sort") === "ascending";
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");

  const sign = descending ? -1 : 1;
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const byText = (a, b) => sign * text(a).localeCompare(text(b), "en", { numeric: true });
  const byNumber = (a, b) => {
    const [x, y] = [parseFloat(text(a)), parseFloat(text(b))];
    return isNaN(x) - isNaN(y) || sign * (x - y) || 0; // cells with no figure stay last
  };
  const body = table.tBodies[0];
  const rows = [...body.rows].sort(heading.className === "number" ? byNumber : byText);
  for (const row of rows) body.append(row);
}

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
}

const filter = document.getElementById("filter");
filter.hidden = false;
filter.addEventListener("input", () => {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const row of document.getElementById("rows").tBodies[0].rows) {
    const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
    row.hidden = !words.every((word) => text.includes(word));
  }
});
