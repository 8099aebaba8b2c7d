"""`bendpoint serve` in headless Chromium, with outside requests blocked."""

import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.browser

SAMPLE = 30_000
PACKAGE = {"ocact-a3": "a3 chained", "ocact-c1.2": "c1.2", "ocact-e2.1": "e2.1 newly taxed"}
# A quick answer can come and go between two looks at the page.
RECORD_STATES = """() => {
    window.states = [];
    const record = (changes) => states.push(...changes.map((change) => change.addedNodes[0].textContent));
    new MutationObserver(record).observe(document.getElementById("state"), { childList: true });
}"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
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
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=tmp_path_factory.mktemp("serve")
    ) as server:
        yield next(word for word in server.stdout.readline().split() if word.startswith("http"))
        server.terminate()


@pytest.fixture
def page(browser, address):
    context, troubles = browser.new_context(), []
    context.set_default_timeout(300_000)  # the server may have to compile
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


def type_in(page, label, text):
    """Key by key, over whatever the field holds."""
    page.get_by_label(label).click()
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
    for words in PACKAGE.values():
        type_in(page, "Add provisions", words)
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
    type_in(page, "Set a rule", "cola_change")
    assert page.get_by_label("Set a rule").input_value() == "cola_change"
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "add-rule"


def test_an_error_stands_beside_its_rule_as_text(page):
    type_in(page, "Set a rule", "payroll_tax_rate")
    page.keyboard.press("Enter")
    type_in(page, "Value", "<b>14</b>")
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


def test_every_view_fits_a_phone(page):
    page.set_viewport_size({"width": 375, "height": 800})
    page.get_by_label("Start from").select_option("plan-whitehouse")
    headings = {
        "Winners and losers": "Winners and losers",
        "Poverty": "Poverty",
        "Each provision": "effect",
        "Risk": "Risk",
        "Someone like me": "Someone like you",
    }
    for button, heading in headings.items():
        page.get_by_role("button", name=button, exact=True).click()
        page.locator("#view h2", has_text=heading).wait_for()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
