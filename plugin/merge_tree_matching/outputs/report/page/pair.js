/* The panel of the selected pair. */
/* exported showPair, LIT, marksShown */
/* global byId, element, picture, regionsPicture, drawTrees, sideBySide */

const LIT = "#ffd21f";
const NUMBERED = 5;

/** Those of the row that is lit, or else the first few, with the very first on top. */
function marksShown({ marks }, lit) {
  return marks.filter(({ row }) => (lit === undefined ? row < NUMBERED : row === lit)).toReversed();
}

function showDistance(report, pair, matching) {
  const written = matching?.distance ?? report.written(...pair);
  const isBound = written.startsWith("≤");
  let proof = matching || report.exactnessKnown ? "exact" : "not known to be exact";
  if (isBound) proof = matching ? `not exact: at least ${matching.lower}` : "not proven exact";
  const [first, second] = pair.map((member) => report.names[member]);
  byId("distance").replaceChildren(
    element("b", {}, written),
    ` from ${first} to ${second}, `,
    element("span", { className: isBound ? "doubt" : "" }, proof),
  );
}

function drawPair(report, pair, matching, lit) {
  const inRegions = matching && (byId("regions")?.checked || lit !== undefined);
  const panels = pair.map((member, side) => {
    const field = report.fields[member];
    const about = [`cluster ${report.cluster[member]}`, field?.caption].filter(Boolean).join(" · ");
    const caption = element("figcaption", {}, element("b", {}, report.names[member]), ` ${about}`);
    if (field && inRegions) {
      return element(
        "figure",
        {},
        caption,
        regionsPicture(field, matching.sides[side], report.colours, lit),
      );
    }
    const scale = element(
      "span",
      { className: "scale" },
      field?.ends[0],
      element("i", {}),
      field?.ends[1],
    );
    return element("figure", {}, caption, picture(field), field ? scale : "");
  });
  byId("fields").replaceChildren(...panels);
  if (report.trees.length) {
    drawTrees(report, pair, matching ?? sideBySide(pair.map((one) => report.trees[one])), lit);
  }
  [...byId("differences").children].forEach((item, row) =>
    item.classList.toggle("lit", row === lit),
  );
}

/** `pair` is two members, the lower first, as their matching is told. */
function showPair(report, pair) {
  const matching = report.pairs[pair.join(" ")];
  const dim = () => drawPair(report, pair, matching);
  const items = (matching?.rows ?? []).map(({ text, cost, share }, row) => {
    const light = () => drawPair(report, pair, matching, row);
    return element(
      "li",
      { tabIndex: 0, onmouseenter: light, onfocus: light, onblur: dim },
      element("span", {}, text),
      element("span", { className: "cost", style: { "--share": `${share}%` } }, cost),
    );
  });
  byId("differences").replaceChildren(...items);
  byId("differences").onmouseleave = dim;
  if (byId("regions")) byId("regions").onchange = dim;
  byId("remark").textContent = matching?.remark ?? "";
  byId("command").textContent = report.command
    .map((part) => (typeof part === "number" ? pair[part] : part))
    .join("");
  byId("pair").classList.toggle("matched", Boolean(matching));
  showDistance(report, pair, matching);
  dim();
}
