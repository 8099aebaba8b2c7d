"""`bendpoint serve` in headless Chromium, with outside requests blocked."""

import http.client
import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

import httpx
import pytest

from bendpoint.runs import list_runs

pytestmark = pytest.mark.browser

SAMPLE = 30_000
DESK, PHONE = 1280, 375
PACKAGE = {"ocact-a3": "a3 chained", "ocact-c1.2": "c1.2", "ocact-e2.1": "e2.1 newly taxed"}
VIEWS = {
    "Winners and losers": "Winners and losers in 2050",
    "Poverty": "Poverty",
    "Each part": "effect",
    "Risk": "Risk",
    "Someone like me": "Someone like you",
    "Saved runs": "Saved runs",
    "Finances": "The ten-year budget",
}
# A quick answer can come and go between two looks at the page.
RECORD_STATES = """() => {
    window.states = [];
    const record = (changes) => states.push(...changes.map((change) => change.addedNodes[0].textContent));
    new MutationObserver(record).observe(document.getElementById("state"), { childList: true });
}"""


@contextmanager
def serving(folder):
    command = [
        sys.executable,
        "-m",
        "bendpoint.runs.interface.cli",
        "serve",
        "--port",
        "0",
        "--sample",
        str(SAMPLE),
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, "--db", "saved.db"], text=True, cwd=folder, **pipes) as server:
        try:
            yield server, next(word for word in server.stdout.readline().split() if word.startswith("http"))
        finally:
            server.kill()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("serve")) as (_, address):
        yield address


@pytest.fixture
def page(browser, address):
    context, troubles = browser.new_context(), []
    context.set_default_timeout(120_000)  # the server may have to compile
    context.route(
        lambda url: not url.startswith((address, "blob:")),
        lambda route: (troubles.append(route.request.url), route.abort()),
    )
    page = context.new_page()
    page.on("pageerror", lambda error: troubles.append(error))
    page.goto(address)
    page.get_by_text("Full answer").wait_for()
    yield page
    context.close()
    assert troubles == []


def tab_to(page, target):
    """With the keyboard alone, going round the page if need be."""
    for _ in range(150):
        if target.evaluate("(own) => own === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"the Tab key never reaches {target}")


def press(page, target, *keys):
    tab_to(page, target)
    for key in keys:
        page.keyboard.press(key)


def search(page, words):
    type_in(page, "Search provisions", words)
    page.locator(f"#found[data-words='{words}']").wait_for()


def type_in(page, label, text):
    """Key by key, over whatever the field holds."""
    page.get_by_label(label).first.click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(text)


def full_balance(page):
    page.get_by_text("Full answer").wait_for()
    return page.locator("#figures dt:has-text('Balance') + dd").text_content()


def commands_balance(bendpoint, reform):
    rows = json.loads(
        bendpoint(
            "compare",
            "current-law",
            reform,
            "--sample",
            SAMPLE,
            "--format",
            "json",
            "--table",
            "solvency_changes",
        ).out
    )
    return next(
        row["reform"] for row in rows if (row["fund"], row["measure"]) == ("oasdi", "actuarial_balance_pct")
    )


def test_a_package_is_built_by_keyboard_scored_reloaded_and_downloaded(page, bendpoint):
    page.evaluate(RECORD_STATES)
    page.get_by_text("The Chief Actuary's provisions").click()
    for words in PACKAGE.values():
        search(page, words)
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
    assert page.locator("#chosen li").count() == 3, page.url
    expected = commands_balance(bendpoint, "+".join(PACKAGE))
    assert full_balance(page) == f"{expected:+.2f}"
    answers = [state.split(",")[0] for state in page.evaluate("states") if "answer" in state]
    assert answers[-2:] == ["Quick answer", "Full answer"]
    sent = page.context.new_page()
    sent.goto(page.url)
    assert (full_balance(sent), sent.locator("#chosen li").count()) == (f"{expected:+.2f}", 3)
    with sent.expect_download() as download:
        sent.get_by_text("Scenario file").click()
    download.value.save_as("sent.toml")
    assert commands_balance(bendpoint, "sent.toml") == expected


def test_a_rule_can_be_typed_and_left_with_tab(page):
    page.get_by_text("Any rule of the law").click()
    type_in(page, "Set a rule", "cola_change")
    assert page.get_by_label("Set a rule").input_value() == "cola_change"
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "add-rule"


def test_an_error_stands_beside_its_rule_as_text(page):
    page.get_by_text("Any rule of the law").click()
    type_in(page, "Set a rule", "payroll_tax_rate")
    page.keyboard.press("Enter")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("<b>14</b>")
    page.keyboard.press("Tab")
    page.locator("fieldset .error").get_by_text("<b>14</b>").wait_for()
    assert page.locator("b").count() == 0


def test_a_view_chosen_while_the_page_loads_is_opened(page):
    held = []
    page.route("**/api/choices", lambda route: held.append(route))
    page.reload()
    while not held:
        page.wait_for_timeout(20)
    page.get_by_role("button", name="Someone like me").click()
    held.pop().continue_()
    page.get_by_text("Full answer").wait_for()
    assert page.get_by_label("Year of birth").is_visible()


@pytest.mark.parametrize("width", [DESK, PHONE])
def test_the_whole_page_works_by_keyboard_fits_and_is_accessible(page, width):
    from axe_playwright_python.sync_playwright import Axe

    page.set_viewport_size({"width": width, "height": 800})
    assert "If nothing is done, the retirement fund runs out in" in page.locator("#rates").inner_text()
    cola = page.get_by_role("slider", name="cost-of-living")
    press(page, cola, "ArrowLeft", "ArrowLeft")
    page.get_by_text("Alone, it closes").wait_for()
    full_balance(page)
    assert cola.evaluate("(own) => own === document.activeElement")
    for summary in page.locator("summary").all():
        press(page, summary, "Enter")
    for name in "Find it", "Add", "Scenario file":
        tab_to(page, page.get_by_role("button", name=name, exact=True))
    press(page, page.get_by_role("button", name="Save as a run"), "Enter")
    page.get_by_text("in saved.db").wait_for()
    for name, heading in VIEWS.items():
        press(page, page.get_by_role("button", name=name, exact=True), "Enter")
        page.locator("#view h2", has_text=heading).first.wait_for()
        full_balance(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, name
        faults = Axe().run(page).response["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"])
            for each in faults
            if each["impact"] in ("serious", "critical")
        ]
        assert serious == [], name


def test_the_focus_stays_on_a_result_that_is_drawn_again(page):
    press(page, page.get_by_role("slider", name="Payroll tax rate", exact=True), "ArrowRight")
    page.locator("#view a").first.focus()
    full_balance(page)
    assert page.evaluate("document.activeElement.closest('#view') !== null")


def test_an_answer_comes_though_an_abandoned_request_displaces_it(page):
    page.route("**/api/shares", lambda route: route.fulfill(status=409, json={"detail": "Newer"}), times=1)
    press(page, page.get_by_role("slider", name="Payroll tax rate", exact=True), "ArrowRight")
    page.get_by_text("Alone, it closes").wait_for()
    assert float(full_balance(page)) < 0


def test_the_finances_follow_a_slider_before_it_is_let_go(page):
    box = page.get_by_role("slider", name="Payroll tax rate", exact=True).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 4, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=8)
    page.locator("#rates").get_by_text("closes the whole shortfall").wait_for()
    assert "0.184" not in page.url
    page.mouse.up()
    page.wait_for_url("**0.184**")


def test_a_plan_opens_into_parts_and_back_undoes_a_removal(page, bendpoint):
    page.get_by_label("Start from a plan").select_option("plan-ss2100")
    whole, parts = full_balance(page), page.locator("#chosen li").count()
    page.get_by_role("button", name="Remove Payroll tax up").dblclick()
    rest = "ocact-b3.11+ocact-a6+ocact-b5.2+ocact-h7+ocact-e2.13+funds_merged.2028=yes"
    assert full_balance(page) == f"{commands_balance(bendpoint, rest):+.2f}" != whole
    page.go_back()
    page.locator("#chosen li").nth(parts - 1).wait_for()
    assert full_balance(page) == whole
    type_in(page, "Set a rule", "payroll_tax_rate")
    page.keyboard.press("Enter")
    page.get_by_text("This adds to the package's own, which ends at 0.148").wait_for()
    assert full_balance(page) == whole


def test_a_double_click_adds_one_provision(page):
    page.get_by_text("The Chief Actuary's provisions").click()
    search(page, "raise the cap")
    page.locator("#found button").first.dblclick()
    assert page.locator("#chosen li").count() == 1


def test_an_address_keeps_its_start(page, address, bendpoint):
    reform = {"start": 2040, "rules": {"payroll_tax_rate": 0.144}}
    page.goto(f"{address}#{urlencode({'reform': json.dumps(reform)})}")
    page.locator("#rates").get_by_text("The reform closes").wait_for()
    assert full_balance(page) == f"{commands_balance(bendpoint, 'payroll_tax_rate.2040=0.144'):+.2f}"


def test_a_pasted_record_is_read_at_once_and_kept_in_the_tab_alone(page):
    page.get_by_role("button", name="Someone like me").click()
    type_in(page, "Year of birth", "19")
    page.locator("#field-error", has_text="The year of birth is 19").wait_for()
    page.keyboard.type("65")
    page.get_by_label("paste your earnings record").click()
    page.keyboard.insert_text("\n".join(f"{year}\t54,321" for year in range(1990, 2025)))
    page.get_by_text("35 years of pay, from 1990 to 2024").wait_for()
    assert (
        page.locator("#field-error").count(),
        "1965" in page.url,
        "321" in urlsplit(page.url).fragment,
    ) == (0, False, False)
    page.reload()
    full_balance(page)
    assert page.get_by_label("Year of birth").input_value() == "1965"


def test_a_package_is_found_and_loaded(page):
    page.get_by_text("Find me a package").click()
    page.get_by_role("button", name="Find it").click()
    page.get_by_text("the best of those tried").wait_for()
    assert float(full_balance(page)) > -0.1


def test_a_request_whose_client_has_gone_is_dropped_and_ctrl_c_stops_at_once(tmp_path):
    with serving(tmp_path) as (server, address):
        client = httpx.Client(base_url=address, timeout=180, trust_env=False, headers={"X-Page": "saving"})

        def start_saving():
            connection = http.client.HTTPConnection(urlsplit(address).netloc)
            headers = {"Content-Type": "application/json", "X-Page": "saving"}
            connection.request("POST", "/api/save", json.dumps({"sample": 4000}), headers)
            while client.get("api/progress").json() is None:
                time.sleep(0.02)
            return connection

        start_saving().close()
        while client.get("api/progress").json() is not None:
            time.sleep(0.02)
        waiting = start_saving()
        server.send_signal(signal.SIGINT)
        assert server.communicate()[1] == ""
        waiting.close()
    assert not (tmp_path / "saved.db").exists() or list_runs(db=tmp_path / "saved.db").empty
