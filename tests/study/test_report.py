"""The HTML report, as a browser shows it."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from mwm_ilp.instance import Instance, Link
from mwm_ilp.study.comparison import Comparison
from mwm_ilp.study.rows import rows_of
from mwm_ilp.study.task import RunOutcome

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
NODE = "</td><script>document.title='run'</script><img src=x>"
FILE = '<b onmouseover=x>&amp; "東京".json'
PLUGIN = "_<i>$\\frac$.py"

# Opens the report, uses it as a reader would, and writes down what it saw.
PROBE = """<iframe src="report.html" width="1100" height="800"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const rows = () => all("#rows tbody tr").filter((row) => row.offsetHeight)
    .map((row) => [...row.cells].map((cell) => cell.textContent));
  const seen = {
    title: page.title,
    injected: all("img, b, i, table script, svg script").length,
    links: all("[src], [*|href]").filter((e) => !e.href?.baseVal?.startsWith("#")).length,
    charts: all("figure svg").map((svg) => [svg.clientHeight, svg.textContent]),
    marked: all("tr.marked").length,
    rows: rows(),
  };
  const value = all("#rows th button")[3];
  value.click();
  value.click();
  seen.sorted = rows().map((row) => row[3]);
  const filter = page.getElementById("filter");
  filter.value = "INVALID";
  filter.dispatchEvent(new Event("input"));
  seen.filtered = rows().length;
  document.querySelector("pre").textContent = JSON.stringify(seen);
};
</script>"""


def browse(page):
    command = [BROWSER, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]
    command += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files"]
    command += [f"--user-data-dir={page.parent / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # it does not start as root otherwise
    command += ["--dump-dom", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome on PATH")
def test_the_page_works_offline_and_names_stay_text(cli, tmp_path, monkeypatch, save):
    monkeypatch.chdir(tmp_path)
    save(tmp_path / FILE, Instance.build([], [Link("a", NODE, (1,))], "all"))
    Path(PLUGIN).write_text("def f(graph): return [] if 'a' in graph else range(3)\n")
    save(tmp_path / "ok.json", Instance.build([], [Link(0, 1, (0, 1, 2))], "all"))
    algorithms = f"mwm-general,{PLUGIN}:f"
    done = cli("compare", FILE, "ok.json", "-a", algorithms, "--solver=cbc", "--report=report.html")
    assert done.returncode == 0, done.stderr
    Path("probe.html").write_text(PROBE)

    seen = browse(tmp_path / "probe.html")
    assert (seen["title"], seen["injected"]) == ("Algorithms against the optimum", 0)
    assert seen["links"] == 0
    assert len(seen["rows"]) == 6 and seen["marked"] == 1
    assert seen["rows"][2][:3] == [FILE, f"{PLUGIN}:f", "invalid"] and NODE in seen["rows"][2][-1]
    gaps, guarantees, times = seen["charts"]
    assert min(gaps[0], guarantees[0], times[0]) > 100
    assert PLUGIN in gaps[1] and "200%" in gaps[1] and PLUGIN in times[1]
    assert "mwm-general" in guarantees[1] and PLUGIN not in guarantees[1]
    assert (seen["sorted"], seen["filtered"]) == (["3", "1", "1", "1", "1", "-"], 1)


def test_a_page_with_nothing_to_chart_says_so():
    rows = rows_of("i", {"exact": RunOutcome("unreadable", message="<why>")})
    page = Comparison(rows=rows, settings={"version": "0"}, complete=False).to_html()
    assert page.count("No run has a figure") == 3
    assert "&lt;why&gt;" in page and "incomplete" in page
