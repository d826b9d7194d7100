"""The page in Chromium, against a site on loopback, with the types of a stock nginx."""

import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

from imp_fp.playground import serving, site
from imp_fp.playground.examples import EXAMPLES
from imp_fp.playground.views import VIEWS
from tests.helpers import OWN, needs

pytestmark = [needs("chromium", "npm"), pytest.mark.xdist_group("browser")]
expect.set_options(timeout=90_000)
SUMS = "n in Int\ne ::= n | e + e\nsmall step e -> e\n"


@pytest.fixture(scope="module")
def node_modules(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    packages = [f"{name}@{version}" for name, version in site.NPM.items()]
    command = [shutil.which("npm"), "install", "--prefer-offline", "--no-audit", "--ignore-scripts"]
    subprocess.run([*command, "--prefix", folder, *packages], check=True, capture_output=True)
    return folder / "node_modules"


class StockNginx(SimpleHTTPRequestHandler):
    """It has no type for .mjs, and before version 1.21 none for .wasm."""

    def guess_type(self, path):
        types = {
            ".html": "text/html", ".css": "text/css", ".js": "application/javascript",
            ".json": "application/json", ".txt": "text/plain", ".zip": "application/zip",
        }  # fmt: skip
        return types.get(Path(path).suffix, "application/octet-stream")

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def root(tmp_path_factory, node_modules):
    root = tmp_path_factory.mktemp("host")
    site.build(root / "course" / "vendored", node_modules)
    site.build(root / "course" / "default")
    (mine := root / "mine.toml").write_text('version = 1\n[names]\nTimesT = "Again"', "utf-8")
    site.build(root / "own", node_modules, [str(mine)], [str(OWN / "times.py"), "print"])
    return root


@pytest.fixture(scope="module")
def host(root):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(StockNginx, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def page(browser, host):
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    elsewhere = []
    context.route(
        lambda url: not url.startswith(host),
        lambda route: elsewhere.append(route.request.url) or route.abort(),
    )
    page = context.new_page()
    page.goto(host + "vendored/")
    expect(page.locator(".verdict")).to_contain_text("a ↦ 6")
    yield page
    assert elsewhere == []


def follow(page, **fields):
    page.goto(page.url.partition("#")[0] + "#" + urlencode(fields, quote_via=quote))
    expect(page.locator("[name=program]")).to_have_value(fields["program"])
    return page.locator("#view")


def test_a_shared_link(page):
    view = follow(page, program="y := x + 1", set="x=3", lang="imp", course="nielson")
    expect(view.locator(".verdict")).to_have_text("[x ↦ 3, y ↦ 4]")
    page.fill("[name=program]", "y := x * 5")
    page.keyboard.press("Control+Enter")
    expect(view).to_contain_text("y ↦ 15")
    assert "y%20%3A%3D%20x%20*%205" in page.url and "course=nielson" in page.url


@pytest.mark.parametrize(
    ("tab", "shows", "latex"),
    [
        ("Result", "after 2 steps", "tabular"),
        ("Stepper", "AssignA", "prooftree"),
        ("Big-step tree", "B-Assign", "prooftree"),
        ("Graph", "3 configurations", "(3)"),
        ("Rules", "SeqSkip", "B-WhileT"),
        ("Check my work", "1 finding", "line 2"),
    ],
)
def test_each_view_shows_and_copies(page, tab, shows, latex):
    view = follow(page, program="x := 1 + 2", work="<x := 1 + 2, {}>\n->* <skip, {x = 4}>")
    page.get_by_role("tab", name=tab).click()
    expect(view).to_contain_text(shows)
    expect(view).to_have_attribute("aria-busy", "false")
    expect(view.locator("img")).to_have_count(int(tab == "Graph"))
    page.click("#copy")
    expect(page.locator("#status")).to_contain_text("copied")
    assert latex in page.evaluate("navigator.clipboard.readText()")


def test_a_graph_with_a_legend_is_drawn(page):
    view = follow(page, **EXAMPLES["Factorial"], view="graph")
    expect(view.locator("img")).to_be_visible()
    expect(page.locator("#error")).to_be_hidden()


def test_the_stepper_by_keyboard(page):
    view = follow(page, program="x := 1 || x := 2")
    page.get_by_role("tab", name="Stepper").click()
    expect(page.locator("#forward")).to_be_focused()
    view.locator("[data-choice='1']").press("Enter")
    expect(view.locator(".now")).to_have_text("⟨x := 1 ‖ skip, {x ↦ 2}⟩")
    page.keyboard.press("ArrowLeft")
    expect(view.locator(".now")).to_contain_text("{}")
    page.keyboard.press("ArrowRight")
    expect(view.locator(".now")).to_contain_text("{x ↦ 1}")


def test_markup_stays_text(page):
    markup = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"
    follow(page, program="x := " + markup)
    expect(page.locator("#error")).to_contain_text("^")
    view = follow(page, program="skip // " + markup, work="⟨skip, {}⟩ → " + markup, view="check")
    expect(view).to_contain_text("<script>")
    assert page.evaluate("window.ran") is None and view.locator("img, script").count() == 0


@pytest.mark.parametrize(
    "fields",
    [
        {"lang": "bfpl", "program": "f n = 1 + f (n + 1); f 0"},
        {"lang": "lam", "program": "(\\x. x x x) (\\x. x x x)"},
        {"lang": "lam", "program": "14 2"},
        {"program": "while true do print 1"},
        {"program": "1 + 2", "rules": f"{SUMS}e -> e2  if e + e -> e2"},
        {"program": "1 + 2", "rules": f"{SUMS}e -> e2  if e + 1 -> e2"},
        {"program": "1 + 2", "rules": f"{SUMS}e -> e + 1"},
        {"program": "skip;" * 3999},
        {"program": "while x < 9999 do x := x + 1", "view": "tree"},
    ],
    ids=str,
)
def test_deep_things_meet_a_limit(page, fields):
    view = follow(page, **fields)
    expect(view).to_have_attribute("aria-busy", "false")
    assert "limit of" in (text := page.inner_text("section")) and "died" not in text


def test_stop(page):
    view = follow(page, program="while true do x := x + 1 || while true do y := y + 1")
    expect(page.locator("#status")).to_have_text("Running…")
    page.click("#stop")
    expect(page.locator("#status")).to_have_text("Stopped.")
    page.fill("[name=program]", "x := 8")
    page.click("#run")
    expect(view).to_contain_text("x ↦ 8")


def test_a_dead_interpreter_is_started_again(page):
    view = follow(page, program="x := 9")
    expect(view).to_contain_text("x ↦ 9")
    page.workers[-1].evaluate("() => { onmessage = () => { throw new Error('no memory') } }")
    page.click("#run")
    expect(page.locator("#error")).to_contain_text("started again")
    page.click("#run")
    expect(view).to_contain_text("x ↦ 9")


def test_the_default_addresses_on_a_phone(browser, host, node_modules):
    def answer(route):
        path = route.request.url.removeprefix(site.CDN)
        for name, version in site.NPM.items():
            path = path.replace(f"{name}@{version}/", f"{name}/")
        route.fulfill(path=node_modules / path, headers={"Access-Control-Allow-Origin": "*"})

    context = browser.new_context(viewport={"width": 360, "height": 700}, color_scheme="dark")
    context.route(lambda url: not url.startswith(host), answer)
    page = context.new_page()
    page.goto(host + "default/#program=x%3A%3D1%7C%7Cx%3A%3D2&view=graph")
    expect(page.locator("#view img")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


BEYOND_THE_PANEL = """() => {
  const panel = document.querySelector("#view").getBoundingClientRect();
  const walker = document.createTreeWalker(document.querySelector("#view"));
  const range = document.createRange(), beyond = [];
  while (walker.nextNode()) {
    range.selectNode(walker.currentNode);
    const { left, right, width } = range.getBoundingClientRect();
    if (width && (left < panel.left - 1 || right > panel.right + 1)) beyond.push(range.toString());
  }
  return document.documentElement.scrollWidth > innerWidth ? ["the page", ...beyond] : beyond;
}"""


@pytest.mark.parametrize(("width", "height"), [(360, 700), (1280, 720)])
def test_every_example_fits_in_every_view(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    for name, fields in EXAMPLES.items():
        for shown in VIEWS:
            view = follow(page, **{**fields, "view": shown})
            expect(page.locator(f"[data-view={shown}]")).to_have_attribute("aria-selected", "true")
            expect(view).to_have_attribute("aria-busy", "false")
            assert page.locator("#error").is_hidden() and view.inner_text(), (name, shown)
            page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
            if shown == "graph":  # a large one opens in part, within its frame
                assert "the page" not in page.evaluate(BEYOND_THE_PANEL), name
                page.get_by_role("button", name="Whole graph").click()
            assert page.evaluate(BEYOND_THE_PANEL) == [], (name, shown)


def test_a_large_graph_opens_readable_and_is_zoomed_and_dragged(page):
    view = follow(page, program="x := 1 + 2 || y := 3 + 4 || z := 5", view="graph")
    expect(view).to_contain_text("outcome")
    expect(view).to_have_attribute("aria-busy", "false")
    expect(picture := view.locator("img")).to_be_visible()
    page.wait_for_function("() => document.querySelector('.graph img').style.transform")
    assert picture.bounding_box()["width"] >= 0.69 * picture.evaluate("(img) => img.naturalWidth")
    page.get_by_role("button", name="Whole graph").click()
    frame, whole = view.locator(".graph").bounding_box(), picture.bounding_box()
    assert whole["width"] <= frame["width"] and whole["height"] <= frame["height"]
    x, y = frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2
    for _ in range(3):
        page.get_by_role("button", name="Zoom in").click()
    zoomed = picture.bounding_box()
    assert zoomed["width"] > 3 * whole["width"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 40, y)
    page.mouse.up()
    assert picture.bounding_box()["x"] == pytest.approx(zoomed["x"] - 40, abs=1)
    page.get_by_role("button", name="Whole graph").click()
    assert picture.bounding_box() == whole


def test_an_exercise_shows_no_answer(page):
    follow(page, program="x := 6 * 7", course="nielson", require="big-step", view="check")
    page.click("#share")
    expect(page.locator("#status")).to_contain_text("link is copied")
    page.goto(page.evaluate("navigator.clipboard.readText()") + "&view=tree")
    expect(page.locator("#question")).to_contain_text("big-step derivation for:⟨x := 6 ⋆ 7, []⟩")
    expect(page.get_by_role("tab")).to_have_text(["Rules", "Check my work"])
    assert "42" not in page.inner_text("body") and page.locator("#examples").is_hidden()
    page.fill("[name=work]", "<x := 6 * 7, []> -> [x = 42]  by ass")
    page.get_by_role("button", name="Check").click()
    expect(page.locator(".verdict")).to_have_text("Right")
    assert "exercise=1" in page.url and "course=nielson" in page.url
    page.locator("[name=work]").press("x")
    expect(page.locator(".verdict")).to_have_count(0)


def test_a_teachers_own_site_on_our_server(browser, root):
    with serving.server(root / "own") as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page()
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        expect(page.locator(".verdict")).to_contain_text("a ↦ 6")
        expect(page.locator("[name=course]")).to_have_value("mine")
        view = follow(page, program="loop 2 times print 7", course="mine")
        expect(view).to_contain_text("Again")
        page.get_by_label("with print").uncheck()
        expect(page.locator("#error")).to_be_visible()
        assert "with=times" in page.url
        page.close()
        server.shutdown()


def test_opened_from_a_file_it_says_what_to_do(browser, root):
    page = browser.new_page()
    page.goto((root / "course" / "vendored" / "index.html").as_uri())
    expect(page.get_by_text("python3 -m http.server")).to_be_visible()
    expect(page.locator("main")).to_be_hidden()


def test_the_notices_are_linked_and_no_mjs_is_shipped(page, root):
    link = page.locator("footer a").get_attribute("href")
    text = (root / "course" / "vendored" / link).read_text("ascii")
    for name in "Pyodide", "standard library", "Viz.js", "Graphviz", "Expat":
        entry = next(entry for entry in text.split("\n\n") if name in entry)
        assert "Licence: " in entry and "Source:  https://" in entry
    assert not [*root.rglob("*.mjs")]


def test_a_reload_keeps_what_is_typed_and_back_undoes_an_example(page):
    follow(page, program="x := 1", view="check", require="every-step", course="nielson")
    page.fill("[name=program]", "x := 77")
    page.fill("[name=work]", "not yet finished")
    page.reload()
    expect(page.locator("[name=work]")).to_have_value("not yet finished")
    page.select_option("#examples", "A loop that never ends")
    expect(page.locator("[name=program]")).to_have_value("while true do skip")
    page.go_back()
    expect(page.locator("[name=program]")).to_have_value("x := 77")
    expect(page.locator("[name=work]")).to_have_value("not yet finished")
    for lang in "btl", "imp":
        page.select_option("[name=lang]", lang)
    assert "course=nielson" in page.url and "require=every-step" in page.url


@pytest.mark.parametrize("field", ["program", "set", "work"])
def test_an_edit_takes_the_verdict_away(page, field):
    view = follow(page, program="x := 1", view="check", work="<x := 1, {}> -> <skip, {x = 1}>")
    expect(view.locator(".verdict")).to_have_text("Right")
    page.locator(f"[name={field}]").press("2")
    assert view.locator(".verdict").count() == 0


def test_quick_key_presses_all_step(page):
    view = follow(page, program="a := 1; b := 2; c := 3; d := 4", view="steps")
    expect(view.locator(".now")).to_contain_text("a := 1")
    page.evaluate(
        "() => { for (let i = 0; i < 5; i++) document.querySelector('#forward').click() }"
    )
    expect(view.locator(".now")).to_have_text("⟨skip; d := 4, {a ↦ 1, b ↦ 2, c ↦ 3}⟩")
    view.locator(".rule").click()
    expect(page.locator("#rule .letters")).to_contain_text("= d := 4")


def test_the_rules_editor(page, tmp_path):
    view = follow(page, program="x := 2 + 3")
    expect(view).to_contain_text("x ↦ 5")
    page.click("#edit")
    expect(editor := page.locator("[name=rules]")).to_be_visible()
    text = editor.input_value()
    editor.fill(text + "\n⟨skip, σ⟩ → ⟨nonsense, σ⟩")
    expect(page.locator("#rules .marked")).to_have_text(str(text.count("\n") + 2))
    editor.fill(changed := text.replace("σ[x ↦ n]", "σ[x ↦ 0]"))
    page.get_by_role("tab", name="Result").click()
    expect(view.locator(".verdict")).not_to_contain_text("5")
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(saved := tmp_path / "mine.rules")
    assert saved.read_text("utf-8") == changed != text
    page.click("#discard")
    expect(editor).to_be_hidden()
    page.set_input_files("#file", saved)
    expect(editor).to_have_value(changed)


def test_no_exercise_link_for_a_program_that_does_not_parse(page):
    view = follow(page, program="x := := 1", view="check")
    expect(view).to_contain_text("how to write a trace")
    page.click("#share")
    expect(page.locator("#error")).to_be_visible()
    assert "copied" not in page.inner_text("#status")
