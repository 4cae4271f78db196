// Each figure's data is in the script element after it.
const config = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false, responsive: true };

async function drawFigures() {
  for (const plot of document.querySelectorAll(".plot")) {
    const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
    await Plotly.newPlot(plot, data, layout, config);
    await new Promise((resume) => setTimeout(resume)); // let the page scroll meanwhile
  }
  document.body.classList.add("drawn");
}

drawFigures();
