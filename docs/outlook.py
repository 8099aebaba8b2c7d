"""Redraws docs/outlook.svg, the first chart of the default report.

Run `python docs/outlook.py`. It needs Chromium and the `browser` extra.
"""

import shutil
import tempfile
from pathlib import Path
from urllib.parse import unquote

from playwright.sync_api import sync_playwright

from bendpoint.runs import report

DRAW = """async chart => {
  await Plotly.relayout(chart, {
    title: {text: "Social Security under current law, % of taxable payroll", x: 0.02, y: 0.96},
    "margin.t": 72, "font.family": "Helvetica, Arial, sans-serif", "font.size": 13, "xaxis.title.text": "",
  });
  return Plotly.toImage(chart, {format: "svg", width: 720, height: 340});
}"""

with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
    page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
    page.goto(report(output=Path(folder, "report.html"), db=Path(folder, "runs.db")).as_uri())
    address = page.locator(".chart").first.evaluate(DRAW)
    Path(__file__).with_suffix(".svg").write_text(unquote(address.partition(",")[2]), encoding="utf-8")
