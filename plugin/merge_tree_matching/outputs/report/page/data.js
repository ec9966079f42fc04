/* What the page was given, and small helpers. Text reaches the page only through `element`. */
/* exported byId, element, load, chart */
/* global Plotly */

const byId = (id) => document.getElementById(id);

/** Strings among the children become text, never markup. */
function element(tag, { style = {}, ...properties }, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const [name, value] of Object.entries(style)) made.style.setProperty(name, value);
  made.append(...children);
  return made;
}

function unpacked(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate")));
}

/** The report's data, with the matrix as `packing.py` describes it. */
async function load() {
  const report = await unpacked("packed-data").json();
  const codes = new Int16Array(await unpacked("packed-matrix").arrayBuffer());
  const count = report.names.length;
  const place = (i, j) => (i > j ? place(j, i) : (i * (2 * count - i - 1)) / 2 + j - i - 1);
  const powers = new Map();
  const power = (by) => powers.get(by) ?? powers.set(by, Number(`1e${by}`)).get(by);
  report.isBound = (i, j) => i !== j && codes[place(i, j)] < 0;
  report.distance = (i, j) => {
    const at = place(i, j);
    return i === j ? 0 : Math.abs(codes[at]) * power(codes[codes.length / 2 + at]);
  };
  report.written = (i, j) =>
    (report.isBound(i, j) ? "≤ " : "") + Number(report.distance(i, j).toPrecision(4));
  return report;
}

function chart(id, { data, layout }) {
  const zooms = layout.dragmode && !matchMedia("(pointer: coarse)").matches; // fingers scroll
  const style = { font: { family: getComputedStyle(document.body).fontFamily, color: "#566072" } };
  return Plotly.react(
    byId(id),
    data,
    { ...layout, ...style, dragmode: zooms ? "zoom" : false },
    { responsive: true, displayModeBar: false, showTips: false, doubleClick: "reset" },
  );
}
