"""The page to explore, as a reader uses it in Chromium."""

import json
import random
import re
import shutil
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import mwm_ilp
from mwm_ilp.drawing.conditions import Conditions
from mwm_ilp.drawing.frame import Frame
from mwm_ilp.drawing.page.content import answer_data, network_data
from mwm_ilp.exact.question import Question
from mwm_ilp.instance import Instance, Link
from tests.exact.planning.all_trees import allowed_trees, asked, tiny
from tests.helpers import seeds

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
OFFLINE = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]

NODE = "</script><img src=x onerror=alert(1)>"
WAVELENGTH = "<!--<script>$data"
TITLE = '</title><b onclick=x>&amp; "東京" ${script}'

# From a to z: the long way on wavelength 1, past NODE on 2 and WAVELENGTH, or directly on 4.
LINKS = [
    *(Link(u, v, (1,), 1) for u, v in ("ab", "bc", "cz")),
    Link("a", NODE, (2, 5), 7),
    Link(NODE, "z", (WAVELENGTH,), 1),
    Link("a", "z", (4,), 9),
]
THREE_WAYS = Instance.build([], LINKS, ["a", "z"], name=TITLE)


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs Playwright")
    if BROWSER is None:
        pytest.skip("needs Chromium or Chrome on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=BROWSER, args=OFFLINE)
        yield browser.new_page(viewport={"width": 1100, "height": 750}, has_touch=True)
        browser.close()


@pytest.fixture
def visit(tab, tmp_path):
    """Open the page of a picture or a trade-off. It must load nothing, and raise nothing."""
    path, trouble = tmp_path / "page.html", []
    listeners = {
        "pageerror": lambda error: trouble.append(error),
        "console": lambda message: trouble.append(message.text),
        "request": lambda request: request.url == path.as_uri() or trouble.append(request.url),
    }

    def open_page(subject):
        subject.save(path)
        tab.goto(path.as_uri())
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert trouble == []


def switch(page, name, within="#switches"):
    return page.locator(f"{within} .switch").filter(has=page.get_by_text(str(name), exact=True))


def play(page, *names):
    """Switch on just these, and return the two figures and the comment."""
    page.click("#all-off")
    for name in names:
        switch(page, name).click()
    return *page.locator("dd").all_inner_texts(), page.inner_text("#comment")


def places(page):
    """The middles of the terminals' squares on the screen, once the page has drawn them."""
    return page.evaluate(
        """async () => {
            await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
            return [...document.querySelectorAll("#marks .terminal")]
                .map((mark) => mark.getBoundingClientRect())
                .map((box) => [box.x + box.width / 2, box.y + box.height / 2]);
        }"""
    )


def span(page):
    (x1, y1), (x2, y2) = places(page)
    return abs(complex(x2 - x1, y2 - y1))


def test_names_stay_text_and_a_link_tells_its_channels(visit):
    page = visit(mwm_ilp.draw(replace(THREE_WAYS, notes=(NODE,)), forbid=[1, 4]))
    assert page.title() == page.inner_text("h1") == TITLE
    assert page.inner_text("#notes") == NODE
    assert page.locator("#marks .conversion").count() == 1
    assert page.locator("#legend").get_by_text("conversion").is_visible()

    (x1, y1), (x2, y2) = places(page)
    page.mouse.move((x1 + x2) / 2, (y1 + y2) / 2)
    assert page.inner_text("#card").split("\n\n") == ["a – z", "1 free, length 9", "4"]
    page.fill("#find", "onerror")
    page.press("#find", "Enter")
    page.locator("#card.pinned").wait_for()
    assert page.inner_text("#card h3") == NODE and "1 conversion" in page.inner_text("#card")
    switch(page, WAVELENGTH, "#card").click()
    assert page.locator("#marks .stranded").count() == 1
    assert page.locator("img, b, script").count() == 2  # the data and the program


def test_the_map_pans_and_zooms_by_mouse_keys_and_touch(visit):
    page = visit(mwm_ilp.draw(THREE_WAYS))
    start, whole = places(page), span(page)
    page.mouse.move(20, 100)
    page.mouse.down()
    page.mouse.move(50, 120)
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    assert places(page)[0] == pytest.approx([start[0][0] + 90, start[0][1] + 20], abs=0.1)
    page.keyboard.press("-")
    assert span(page) == pytest.approx(whole / 1.4, rel=1e-3)
    page.click("#fit")
    assert places(page) == start

    page.mouse.move(*start[0])
    page.mouse.wheel(0, 150)
    page.wait_for_function("() => explorer.viewport.moved")
    assert places(page)[0] == pytest.approx(start[0], abs=1) and span(page) < 0.8 * whole
    page.click("#fit")

    fingers = page.context.new_cdp_session(page)
    for kind, xs in ("Start", (300, 500)), ("Move", (350, 470)), ("End", ()):
        points = [{"x": x, "y": 300, "id": i} for i, x in enumerate(xs)]
        fingers.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    assert span(page) == pytest.approx(0.6 * whole, rel=1e-3)
    page.touchscreen.tap(*places(page)[0])
    assert page.inner_text("#card.pinned h3") == "a"


def test_a_cheaper_set_that_breaks_the_question_does_not_win(visit):
    costs = {1: 0.05, 2: 0.1, WAVELENGTH: 0.2, 4: 0.01, 5: 0.4}
    question = {"costs": costs, "source": "a", "max_hops": 2, "avoid_link": [("a", "z")]}
    page = visit(mwm_ilp.draw(THREE_WAYS, **question))
    assert page.inner_text("#caption") == "cost 0.3, proven optimal"
    assert play(page, 1) == ("0.05", "0.3", "1 terminal is more than 2 hops from the source.")
    assert "cut off" in play(page, 4)[2]
    assert play(page, 5, WAVELENGTH)[2].endswith("You are 0.3 above the optimum.")
    assert "This is optimal" in play(page, 2, WAVELENGTH)[2]


def test_forbidden_and_lit_wavelengths_and_an_unproven_tree(visit):
    result = mwm_ilp.solve(THREE_WAYS, forbid=[1, 4], lit=[2])
    page = visit(mwm_ilp.draw(result))
    assert switch(page, 4).is_disabled()
    assert play(page, WAVELENGTH)[:2] == ("1", "1")

    page = visit(mwm_ilp.draw(mwm_ilp.approximate(mwm_ilp.read("ring"), "li", ties="worst")))
    assert "You beat the best tree found by 4" in play(page, 7, 8)[2]


def test_the_trade_off_is_stepped_through(visit):
    ring = [Link(i, (i + 1) % 7, (w,)) for i, w in enumerate([1, 2, 1, 2, 3, 4, 5])]
    found = mwm_ilp.tradeoff(Instance.build([], ring, [0, 4]))
    page, shown = visit(found), []
    for _ in found.points:
        shown.append((page.inner_text("#caption"), page.locator("#marks .conversion").count()))
        page.click("#next", force=True)
    assert len(shown) == 2
    for (caption, marks), point in zip(shown, found.points, strict=True):
        assert caption == f"{point.num_wavelengths} wavelengths, {point.conversions} conversions"
        assert marks == len(point.result.conversions_at)
    page.locator("#chart .point").first.click()
    assert page.inner_text("#caption") == shown[0][0]


@pytest.mark.parametrize(
    ("network", "options", "caption"),
    [
        (Instance.build([], []), {}, "The network, unsolved"),
        (THREE_WAYS, {"view": "network", "avoid": ["b"]}, "The network, unsolved"),
        (THREE_WAYS, {"source": "a", "max_length": 2}, "no tree meets the limits"),
    ],
)
def test_a_page_needs_no_tree(visit, network, options, caption):
    page = visit(mwm_ilp.draw(network, **options))
    assert page.inner_text("#caption") == caption


RULES = ("cost", "max_wavelengths", "max_hops", "max_length", "converters", "avoid", "avoid_link")
JUDGE_ALL = """(text) => JSON.stringify(JSON.parse(text).map(([network, { rules, goal }, sets]) =>
    sets.map((on) => [judge(network, rules, new Set(on), []).fault, priceOf(goal, on) * goal.unit])
))"""


def test_the_pages_judge_agrees_with_the_enumeration_of_all_trees(visit):
    """It accepts a set only if that holds an allowed tree, and rejects one only if it does not."""
    cases, data = [], []
    for seed in seeds(120):
        instance = tiny(seed)
        keywords = asked(instance, random.Random(seed).sample([*RULES, "forbid"], 3), seed)
        question = Question.checked(instance, **keywords)
        conditions = Conditions(question.forbid, question.lit, question.conditions)
        places = Frame(1, 1, np.zeros((len(instance.nodes), 2)), 1)
        count = len(instance.wavelengths)
        sets = [on for size in range(count + 1) for on in combinations(range(count), size)]
        answer = answer_data(instance, None, conditions, "", [])
        data.append([network_data(instance, [], places, "auto"), answer, sets])
        cases.append((instance, keywords, sets))

    page = visit(mwm_ilp.draw(THREE_WAYS, view="network"))
    seen, verdicts = Counter(), json.loads(page.evaluate(JUDGE_ALL, json.dumps(data)))
    for (instance, keywords, sets), row in zip(cases, verdicts, strict=True):
        unlimited = {key: value for key, value in keywords.items() if key != "max_wavelengths"}
        trees = {tree["set"] for tree in allowed_trees(instance, unlimited)}
        is_hard = "converters" in keywords or {"max_hops", "max_length"} <= keywords.keys()
        for numbers, (fault, price) in zip(sets, row, strict=True):
            on, seen[fault] = {instance.wavelengths[w] for w in numbers}, seen[fault] + 1
            if fault == "undecided":
                assert is_hard
                continue
            assert (fault in (None, "too many")) == any(tree <= on for tree in trees), keywords
            if fault is None and on.isdisjoint(keywords.get("forbid", ())):
                assert len(on) <= keywords.get("max_wavelengths", len(on))
                costs = (Fraction(str(keywords.get("costs", {}).get(w, 1))) for w in on)
                assert price == pytest.approx(float(sum(costs)), rel=1e-12)
    assert seen.keys() >= {None, "apart", "converters", "hops", "length", "too many"}
    assert seen["undecided"] < seen[None] / 10


def test_the_command_writes_one_file_with_a_strict_policy(cli, tmp_path):
    assert cli("draw", "ring", "--beside", "li", "-o", tmp_path / "a.html").returncode == 0
    text = (tmp_path / "a.html").read_text("utf-8")
    policy = re.search('Content-Security-Policy" content="([^"]+)', text)[1]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy
    assert not re.search(r"https?:|\b(src|href)=|url\(", text)
    done = cli("draw", "ring", "--view", "auxiliary", "-o", tmp_path / "b.html")
    assert done.returncode == 2 and "cannot show the auxiliary graph" in done.stderr
