function drawCharts(within) {
  for (const chart of within.querySelectorAll(".chart")) {
    const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
    chart.dataset.fontSize = layout.font.size;
    Plotly.newPlot(chart, data, layout, { displayModeBar: false, responsive: true });
  }
}

// Paper has another width than the screen, and Plotly would redraw too late for it.
for (const [event, printing] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => {
    for (const chart of document.querySelectorAll(".chart.js-plotly-plot")) {
      const onPaper = { width: chart.matches("figure:only-child *") ? 660 : 325, height: 260, "font.size": 9 };
      const onScreen = { width: null, height: null, autosize: true, "font.size": chart.dataset.fontSize };
      Plotly.relayout(chart, printing ? onPaper : onScreen);
    }
  });
}
