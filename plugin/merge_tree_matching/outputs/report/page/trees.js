/* Two trees side by side, with links between partners. */
/* exported drawTrees, sideBySide */
/* global chart, LIT, marksShown */

const INK = "#1c2330";
/** Pixels from a feature to its number. They differ, so that neighbours' numbers do not meet. */
const OFFSETS = [
  [-16, -12],
  [16, -12],
  [22, 8],
  [-22, 8],
  [0, -22],
];

function lines(points, color, width, more = {}) {
  const [x, y] = [0, 1].map((axis) => points.map((point) => point?.[axis] ?? null));
  return { x, y, mode: "lines", line: { color, width }, hoverinfo: "skip", ...more };
}

/** Two trees that were laid out alone, as a matching without partners. */
function sideBySide(trees) {
  const moved = (tree, side) =>
    tree.map((row) => row.map((one, at) => (at === 2 || at === 3 ? 0.46 * one + 540 * side : one)));
  return { sides: trees.map((tree, side) => ({ tree: moved(tree, side), marks: [] })), links: [] };
}

/** A tree is a list of the rows that `branch_rows` in `member_view.py` describes. */
function drawTrees(report, pair, { sides, links }, lit) {
  const find = (side, branch) => sides[side].tree.find(([own]) => own === branch);
  const path = ([, , x, joins, leaf, saddle]) => [[x, leaf], [x, saddle], [joins, saddle], null];
  const values = sides.flatMap(({ tree }) => tree.flatMap((row) => row.slice(4)));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const link = (branches, color, width) => {
    const [[from, foot], [to]] = branches.map((branch, side) => path(find(side, branch)));
    const rise = (Math.sign(from[1] - foot[1]) * (high - low)) / 30;
    const arch = [from, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2 + rise], to];
    return lines(arch, color, width, { line: { color, width, shape: "spline" } });
  };

  const marks = sides.map((side) => marksShown(side, lit));
  const tinted = (branches) => `${report.colours[find(0, branches[0])[1]]}70`;
  const data = lit === undefined ? links.map((one) => link(one, tinted(one), 1)) : [];
  sides.forEach(({ tree }, side) => {
    const isLit = ([branch]) => lit !== undefined && marks[side][0]?.branch === branch;
    for (const colour of new Set(tree.map((row) => row[1]))) {
      const points = tree.filter((row) => row[1] === colour).flatMap(path);
      const more = { opacity: lit === undefined ? 1 : 0.35, hoverinfo: "y" };
      data.push(lines(points, report.colours[colour], colour === report.small ? 1.2 : 2.5, more));
    }
    for (const points of tree.filter(isLit).map(path)) {
      data.push(lines(points, LIT, 10, { name: "lit" }), lines(points, INK, 2.5));
    }
  });
  if (lit !== undefined && marks.every(([mark]) => mark && !mark.isRoot)) {
    data.push(
      link(
        marks.map(([{ branch }]) => branch),
        INK,
        1,
      ),
    );
  }

  const annotations = marks.flatMap((own, side) =>
    own.map(({ branch, isRoot, row }) => {
      const [x, y] = path(find(side, branch))[Number(isRoot)];
      const [ax, ay] = OFFSETS[row % OFFSETS.length];
      const look = {
        arrowhead: 0,
        arrowwidth: 1,
        bgcolor: INK,
        font: { color: "white", size: 10 },
      };
      const isOutside = Math.abs(x + 2 * ax - 500) > 500;
      return { x, y, ax: isOutside ? -ax : ax, ay, text: `<b> ${row + 1} </b>`, ...look };
    }),
  );
  const spare = (high - low) / 11 || 1;
  const names = {
    tickvals: [230, 770],
    ticktext: pair.map((one) => report.labels[one]),
    tickangle: 0,
  };
  const layout = {
    annotations,
    showlegend: false,
    dragmode: "zoom",
    uirevision: pair.join(), // a zoom lasts while rows are pointed at
    margin: { l: 10, r: 0, t: 6, b: 24 },
    xaxis: { ...names, range: [-25, 1025], zeroline: false, showgrid: false },
    yaxis: { ...report.axis, range: [low - spare, high + spare] },
  };
  chart("trees", { data, layout });
}
