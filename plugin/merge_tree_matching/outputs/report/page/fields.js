/* A member's field: its values, or its regions in the colours of a matching. */
/* exported picture, regionsPicture */
/* global element, LIT, marksShown */

const GROUND = "#eef0f4";

/** The field in grey, under runs of pixels that each take the colour of their region. */
function painted(field, kind, colourOf, ...pins) {
  const canvas = element("canvas", { width: field.width, height: field.height });
  const pen = canvas.getContext("2d");
  let at = 0;
  field.lengths.forEach((length, run) => {
    pen.fillStyle = colourOf(field.regions[run]);
    pen.fillRect(at % field.width, Math.floor(at / field.width), length, 1);
    at += length;
  });
  const shade = element("img", { src: field.shade, alt: `The field, ${field.caption}` });
  const style = { "--aspect": field.aspect };
  return element("span", { className: `picture ${kind}`, style }, shade, canvas, ...pins);
}

function picture(field) {
  return field ? painted(field, "values", (region) => (region < 0 ? "white" : "transparent")) : "";
}

/** `side` is this field's part of a matching, and `lit` the row that is pointed at, if any. */
function regionsPicture(field, side, colours, lit) {
  const marks = marksShown(side, lit);
  const hues = new Map(
    lit === undefined
      ? side.tree.map(([branch, colour]) => [branch, colours[colour]])
      : marks.map(({ branch }) => [branch, LIT]),
  );
  // Where it is the root that matters, the tip of its branch does not.
  if (marks.at(-1)?.isRoot && marks.at(-1).row === (lit ?? 0)) hues.delete(marks.at(-1).branch);
  const colourOf = (region) => (region < 0 ? "white" : (hues.get(side.owners[region]) ?? GROUND));
  const pins = marks.map((mark) => {
    const [across, down] = side.places[side.marks.indexOf(mark)];
    const style = { left: `${across}%`, top: `${down}%` };
    if (lit !== undefined) return element("span", { className: "ring", style });
    return element("span", { className: "number", style }, mark.row + 1);
  });
  return painted(field, "regions", colourOf, ...pins);
}
