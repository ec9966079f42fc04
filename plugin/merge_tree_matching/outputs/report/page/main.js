/* The heat map, the map and the series, linked by one selection. */
/* global Plotly, byId, element, load, chart, picture, showPair */

const MOST_CELLS = 500; // along a side of the heat map; a screen shows no more

/** The heat map's cells within its ranges. Of a large ensemble they are a sample, until zoomed. */
function fillHeatMap(report, { data: [distances, bounds], layout }) {
  const { order } = report;
  const [columns, rows] = [layout.xaxis, layout.yaxis].map(({ range }) => {
    const first = Math.max(Math.floor(Math.min(...range)), 0);
    const count = Math.max(Math.min(Math.ceil(Math.max(...range)) + 1, order.length) - first, 0);
    const length = Math.min(count, MOST_CELLS);
    return Array.from({ length }, (_, at) => first + Math.floor(((at + 0.5) * count) / length));
  });
  const cells = (value) => ({
    x: columns,
    y: rows,
    z: rows.map((row) => columns.map((column) => value(order[row], order[column], row < column))),
  });
  Object.assign(distances, cells(report.distance));
  if (!bounds.visible) return;
  Object.assign(
    bounds,
    cells((i, j, isAbove) => (isAbove && report.isBound(i, j) ? 1 : null)),
  );
}

const marked = { pointed: [], selected: [] };

/** Rings on the map and a cross on the heat map. They lie over the charts: redrawing is slow. */
function mark(report, change) {
  Object.assign(marked, change);
  const shapes = {
    map: (member) => [report.position[member], report.position[member]],
    "heat-map": (member, side) => {
      const at = report.order.indexOf(member);
      const ends = [
        [-0.5, at - 0.5],
        [report.order.length - 0.5, at + 0.5],
      ];
      return side ? ends.map((end) => end.toReversed()) : ends;
    },
  };
  for (const [id, cornersOf] of Object.entries(shapes)) {
    const { xaxis, yaxis } = byId(id)._fullLayout;
    const box = (className, style, ...inner) => {
      for (const name in style) style[name] += "px";
      return element("div", { className, style }, ...inner);
    };
    const marks = Object.entries(marked).flatMap(([kind, members]) =>
      members.map((member, side) => {
        const [[left, top], [right, bottom]] = cornersOf(member, side).map(([x, y]) => [
          xaxis.l2p(x),
          yaxis.l2p(y),
        ]);
        return box(kind, { left, top, width: right - left, height: bottom - top });
      }),
    );
    const area = {
      left: xaxis._offset,
      top: yaxis._offset,
      width: xaxis._length,
      height: yaxis._length,
    };
    byId(id).querySelector(".marks")?.remove();
    byId(id).append(box("marks", area, ...marks));
  }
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
  mark(report, { selected: [first, second] });
  showPair(report, [Math.min(first, second), Math.max(first, second)]);
}

function showTip(report, first, second, { clientX, clientY }) {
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
  const hide = () => {
    byId("tip").hidden = true;
    mark(report, { pointed: [] });
  };
  byId(id).on("plotly_hover", ({ points, event }) => {
    const [first, second = first] = membersAt(points[0]);
    showTip(report, first, second, event);
    mark(report, { pointed: [first, second] });
  });
  byId(id).on("plotly_unhover", hide);
  byId(id).on("plotly_afterplot", hide); // the marks follow a zoom
  byId(id).on("plotly_click", ({ points, event }) => {
    const held = event.shiftKey && id === "map" ? [Number(byId("first").value)] : [];
    select(report, ...held, ...membersAt(points[0]));
    if (id === "steps") byId("pair").scrollIntoView();
  });
}

async function start() {
  const report = await load();
  fillHeatMap(report, report.charts["heat-map"]);
  await Promise.all(Object.entries(report.charts).map((named) => chart(...named)));
  byId("heat-map").on("plotly_relayout", () => {
    if (report.order.length <= MOST_CELLS) return;
    fillHeatMap(report, byId("heat-map"));
    Plotly.redraw("heat-map");
  });
  link(report, "heat-map", ({ x, y }) => [report.order[y], report.order[x]]);
  link(report, "map", ({ pointNumber }) => [pointNumber]);
  if (report.isSeries) link(report, "steps", ({ pointNumber }) => [pointNumber, pointNumber + 1]);

  addEventListener("scroll", () => (byId("tip").hidden = true));

  const menus = [byId("first"), byId("second")];
  for (const menu of menus) {
    menu.append(...report.shortNames.map((name, member) => new Option(name, member)));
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
