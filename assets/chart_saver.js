// Saves the chart above as SVG or PNG: dark on white and with its legend, whatever the page shows.

import { element, mounted } from "./dom.js";

const INK = "#1f2528";

function forPaper({ data, layout }) {
  const copy = structuredClone({ data, layout });
  const named = data.filter((trace) => trace.name && trace.showlegend !== false);
  const axis = (given) => ({
    ...given,
    title: { ...given?.title, font: { color: INK } },
    tickfont: { color: INK },
    gridcolor: "#e3e5e8",
    zerolinecolor: "#e3e5e8",
  });
  Object.assign(copy.layout, {
    template: {},
    font: { family: "sans-serif", size: 14, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    xaxis: axis(copy.layout.xaxis),
    yaxis: axis(copy.layout.yaxis),
    margin: { l: 70, r: 30, t: 20, b: 60 },
    showlegend: named.length > 1,
    legend: { orientation: "h", yanchor: "bottom", y: 1.02, x: 0 },
  });
  return copy;
}

class ChartSaver {
  constructor(root) {
    this.root = root;
    for (const format of ["svg", "png"]) {
      const name = format.toUpperCase();
      const button = element("button", { title: `Save this chart as ${name}` }, name);
      button.onclick = () => this.save(format);
      root.append(button);
    }
  }

  receive(name) {
    this.name = name;
  }

  async save(format) {
    const chart = this.root.closest('[class*="st-key-chart-"]').querySelector(".js-plotly-plot");
    if (!chart?.data) return;
    const options = { format, filename: this.name, width: 720, height: 460, scale: format === "png" ? 3 : 1 };
    await window.Plotly.downloadImage(forPaper(chart), options);
  }
}

export default mounted(".chart-saver", ChartSaver);
