/* The heat map, the map and the series, linked by one selection. */
/* global Plotly, byId, element, load, chart, picture, showPair */

function heatMap(report) {
  const { order, charts } = report;
  const cells = (value) =>
    order.map((i, row) => order.map((j, column) => value(i, j, row < column)));
  const [distances, bounds] = charts["heat-map"].data;
  distances.z = cells(report.distance);
  if (bounds.visible)
    bounds.z = cells((i, j, isAbove) => (isAbove && report.isBound(i, j) ? 1 : null));
}

/** Rings on the map and a cross on the heat map. Slot 0 is the selection, and 1 the pointer. */
function mark(report, slot, members) {
  const [onMap, onHeatMap] = [{}, {}];
  [0, 1].forEach((side) => {
    const shape = `shapes[${2 * slot + side}]`;
    const member = members[side] ?? members[0];
    onMap[`${shape}.visible`] = onHeatMap[`${shape}.visible`] = member !== undefined;
    if (member === undefined) return;
    [onMap[`${shape}.xanchor`], onMap[`${shape}.yanchor`]] = report.position[member];
    const [axis, row] = ["yx"[side], report.order.indexOf(member)];
    [onHeatMap[`${shape}.${axis}0`], onHeatMap[`${shape}.${axis}1`]] = [row - 0.5, row + 0.5];
  });
  Plotly.relayout("map", onMap);
  Plotly.relayout("heat-map", onHeatMap);
}

function suggestions(report, member) {
  const offers = [
    ["nearest neighbour", report.nearest[member]],
    ["medoid", report.medoids[report.cluster[member]]],
  ];
  if (report.isSeries) offers.push(["previous step", member - 1], ["next step", member + 1]);
  return offers.filter(([, other]) => other !== member && other in report.names);
}

function select(report, first, other = first) {
  const second = other === first ? report.nearest[first] : other;
  [byId("first").value, byId("second").value] = [first, second];
  const buttons = suggestions(report, first).map(([label, offered]) => {
    const onclick = () => select(report, first, offered);
    return element("button", { onclick, ariaPressed: offered === second }, label);
  });
  byId("suggestions").replaceChildren(...buttons);
  mark(report, 0, [first, second]);
  showPair(report, [Math.min(first, second), Math.max(first, second)]);
}

function showTip(report, [first, second = first], { clientX, clientY }) {
  const tip = byId("tip");
  const name = (member) => element("div", {}, element("b", {}, report.names[member]));
  if (first === second) {
    const about = `tree ${first}, cluster ${report.cluster[first]}`;
    tip.replaceChildren(name(first), picture(report.fields[first]), about);
  } else {
    const doubt = report.isBound(first, second) ? ", not proven exact" : "";
    tip.replaceChildren(name(first), name(second), report.written(first, second) + doubt);
  }
  tip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14);
  tip.style.left = `${beside(clientX, tip.offsetWidth, innerWidth)}px`;
  tip.style.top = `${beside(clientY, tip.offsetHeight, innerHeight)}px`;
}

/** `membersAt` gives the member or the two that a point of the chart stands for. */
function link(report, id, membersAt) {
  const hide = () => (byId("tip").hidden = true);
  addEventListener("scroll", hide);
  byId(id).on("plotly_hover", ({ points, event }) => {
    showTip(report, membersAt(points[0]), event);
    mark(report, 1, membersAt(points[0]));
  });
  byId(id).on("plotly_unhover", hide);
  byId(id).addEventListener("mouseleave", () => mark(report, 1, []));
  byId(id).on("plotly_click", ({ points, event }) => {
    const held = event.shiftKey && id === "map" ? [Number(byId("first").value)] : [];
    select(report, ...held, ...membersAt(points[0]));
    if (id === "steps") byId("pair").scrollIntoView();
  });
}

async function start() {
  const report = await load();
  heatMap(report);
  await Promise.all(Object.entries(report.charts).map((named) => chart(...named)));
  link(report, "heat-map", ({ x, y }) => [report.order[y], report.order[x]]);
  link(report, "map", ({ pointNumber }) => [pointNumber]);
  if (report.isSeries) link(report, "steps", ({ pointNumber }) => [pointNumber, pointNumber + 1]);

  const menus = [byId("first"), byId("second")];
  for (const menu of menus) {
    menu.append(...report.names.map((name, member) => new Option(name, member)));
    menu.onchange = () => select(report, ...menus.map(({ value }) => Number(value)));
  }
  for (const button of document.querySelectorAll("[data-select]")) {
    button.onclick = () => {
      select(report, ...button.dataset.select.split(" ").map(Number));
      byId("pair").scrollIntoView();
    };
  }
  for (const slot of document.querySelectorAll(".thumbnail")) {
    slot.append(picture(report.fields[slot.dataset.member]));
  }
  const isFlat = report.fields.length > 0 && report.fields.every((field) => field?.aspect > 2.5);
  document.body.classList.toggle("flat", isFlat);
  select(report, ...report.opening);
  byId("unscripted").remove();
}

start();
