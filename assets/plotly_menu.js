// @ts-check
// Gives the Plotly chart beside it the menu of chart_menu.js.

import { chartMenu, PNG_SCALE, SAVED_SIZE } from "#views/parts/chart_menu.js";
import { INK } from "#views/parts/colours.js";
import { mounted } from "#views/parts/dom.js";

/**
 * @typedef {object} Trace
 * @property {string} [name]
 * @property {boolean} [showlegend]
 * @property {string} [hoverinfo]
 * @property {unknown[]} [x]
 * @property {unknown[]} [y]
 * @property {number[][]} [z]
 * @property {number[][]} [customdata] The lowest and the highest value of a band.
 *
 * @typedef {{title?: {text?: string}}} Axis
 * @typedef {{data: Trace[], layout: {xaxis?: Axis, yaxis?: Axis}}} Figure
 * @typedef {{toImage: (figure: object, options: object) => Promise<string>}} Plotly
 */

/** @param {Figure} figure @param {string} subject */
function forPaper(figure, subject) {
  const { data, layout } = structuredClone({ data: figure.data, layout: figure.layout });
  const named = data.filter((trace) => trace.name && trace.showlegend !== false);
  /** @param {Axis} [given] */
  const axis = (given) => ({
    ...given,
    title: { ...given?.title, font: { color: INK } },
    tickfont: { color: INK },
    gridcolor: "#e3e5e8",
    zerolinecolor: "#e3e5e8",
  });
  Object.assign(layout, {
    template: {},
    font: { family: "sans-serif", size: 14, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    xaxis: axis(layout.xaxis),
    yaxis: axis(layout.yaxis),
    margin: { l: 70, r: 30, t: 20, b: 84 },
    title: { text: subject, font: { size: 12, color: INK }, x: 0.5, y: 0.02, yref: "container" },
    showlegend: named.length > 1,
    legend: { orientation: "h", yanchor: "bottom", y: 1.02, x: 0 },
  });
  return { data, layout };
}

/** @param {Figure} figure */
function tableOf({ data, layout }) {
  const [across, up] = [layout.xaxis?.title?.text || "x", layout.yaxis?.title?.text || "y"];
  const heatmap = data.find((trace) => trace.z);
  if (heatmap?.z) {
    const { z } = heatmap;
    const head = [`${up} \\ ${across}`, ...z[0].keys()];
    return [head, ...z.map((line, place) => [place, ...line])];
  }
  const curves = data.filter((trace) => trace.hoverinfo !== "skip");
  const band = curves.some((trace) => trace.customdata) ? ["lowest", "highest"] : [];
  const lines = curves.flatMap(({ name, x, y = [], customdata }) =>
    y.map((value, at) => [name, x ? x[at] : at, value, ...band.map((_, end) => customdata?.[at][end])]),
  );
  return [["curve", across, up, ...band], ...lines];
}

class PlotlyMenu {
  saving = { name: "chart", subject: "" };

  /** @param {HTMLElement} root */
  constructor(root) {
    const figure = () => {
      const plot = root.closest('[class*="st-key-chart-"]')?.querySelector(".js-plotly-plot");
      return /** @type {Element & Figure} */ (plot);
    };
    /** @param {object} options */
    const picture = (options) => {
      const plotly = /** @type {Plotly} */ (Reflect.get(window, "Plotly"));
      return plotly.toImage(forPaper(figure(), this.saving.subject), { ...SAVED_SIZE, ...options });
    };
    const menu = chartMenu({
      name: () => this.saving.name,
      svg: () => picture({ format: "svg" }),
      png: () => picture({ format: "png", scale: PNG_SCALE }),
      table: () => tableOf(figure()),
    });
    root.append(menu);
  }

  /** @param {PlotlyMenu["saving"]} saving */
  receive(saving) {
    this.saving = saving;
  }
}

export default mounted(".plotly-menu", PlotlyMenu);
