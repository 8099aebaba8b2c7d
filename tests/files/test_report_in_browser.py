"""The pages in headless Chromium, with no network."""

import pandas as pd
import pytest

from bendpoint.runs.interface.report.document import Section, write_page
from bendpoint.runs.interface.report.plots import lines
from bendpoint.runs.interface.tables.table import TextTable

pytestmark = pytest.mark.browser

DESKTOP, PHONE = 1280, 375
MARKS = ".scatterlayer path.js-line, .barlayer .point, .heatmaplayer image"


@pytest.fixture
def opened(browser):
    """Open a file offline. At the end, nothing may have been logged or fetched."""
    context, troubles = browser.new_context(offline=True), []

    def page_of(path, width):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on(
            "console", lambda message: message.type in ("error", "warning") and troubles.append(message.text)
        )
        page.on("pageerror", lambda error: troubles.append(error))
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("file:", "data:", "blob:")) or troubles.append(request.url)
            ),
        )
        page.goto(path.as_uri())
        return page

    yield page_of
    context.close()
    assert troubles == []


def check_charts(page, width, at_least):
    charts = page.locator(".chart").all()
    assert len(charts) >= at_least
    for chart in charts:
        chart.locator(MARKS).first.wait_for(state="attached")
        assert 300 < chart.locator("svg").first.bounding_box()["width"] <= width
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_report_draws_every_chart_and_answers_hover_and_download(bendpoint, opened, tmp_path):
    assert bendpoint("report", "--set", "payroll_tax_rate=0.144").code == 0
    for width in (PHONE, DESKTOP):
        page = opened(tmp_path / "report.html", width)
        check_charts(page, width, at_least=10)
    first = page.locator("figure").first
    first.locator(".chart").hover()
    first.locator(".hoverlayer").get_by_text("Trustees' cost").wait_for()
    with page.expect_download() as download:
        first.get_by_text("Download the data").click()
    assert pd.read_csv(download.value.path()).year.tolist() == list(range(2015, 2101))


@pytest.mark.exhaustive
def test_risk_fans_values_and_accounts_are_drawn_where_a_run_has_them(bendpoint, opened, tmp_path):
    for command in ("risk", "value"):
        assert bendpoint(command, "personal-accounts", "--paths", 200).code == 0
    assert bendpoint("report", "personal-accounts").code == 0
    page = opened(tmp_path / "report.html", PHONE)
    check_charts(page, PHONE, at_least=20)
    optional = ["The transition", "Personal accounts", "Risk", "Market and actuarial value"]
    assert page.locator("h2").all_text_contents()[-7:-3] == optional
    assert page.locator("#risk .scatterlayer .js-fill").count() == 8  # two ranges in two fans of two laws


@pytest.mark.parametrize("study", ["new-fund", "target-fund"])
def test_a_study_draws_its_figures(bendpoint, opened, tmp_path, study):
    assert bendpoint("study", study, "-o", "study.html").code == 0
    check_charts(opened(tmp_path / "study.html", PHONE), PHONE, at_least=3)


def test_a_phone_shows_every_figure_of_a_row_with_a_long_name(opened, tmp_path):
    row = ["A provision whose name is too long to stand beside its figures", *["+10.00"] * 6]
    table = TextTable(["Provision", *["In the package"] * 6], [row], figures=range(1, 7))
    write_page(tmp_path / "page.html", "", "", [Section("Effects", tables=[table])])
    cells = [each.bounding_box() for each in opened(tmp_path / "page.html", PHONE).locator("td.figure").all()]
    assert all(cell["width"] > 40 and cell["x"] + cell["width"] <= PHONE for cell in cells)


def test_markup_in_a_name_is_shown_and_not_obeyed(opened, tmp_path):
    name = '<a href="x">y</a></script><b>z'
    plot = lines(name, name, pd.DataFrame({name: [1, 2]}).rename_axis("year"))
    write_page(tmp_path / "page.html", name, name, [Section(name, [name], [plot])])
    page = opened(tmp_path / "page.html", DESKTOP)
    assert page.locator(".legendtext").text_content() == page.locator("h1").text_content() == name
    assert page.locator(".chart a, b").count() == 0
