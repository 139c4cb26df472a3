// Lanes over the steps of the plan: the rules, each feature, and the effort.
//
// Subproblems that fall into one column of pixels are drawn as one range, so the picture has as
// many parts as it is wide, and loses no peak.

const LANE_GAP = 12;
const RULE_HEIGHT = 7;
const RIGHT_MARGIN = 56;
const AXIS_HEIGHT = 22;
const CHARACTER_WIDTH = 7.3;
const SHORTEST_DRAG = 5;
// The subproblems from `first` up to `end` are shown, between the pixels `left` and `right`.
const view = { first: 0, end: count, left: 0, right: 0, dragFrom: null };
const svg = document.querySelector("#plot svg");

function draw(tag, attributes, text = "", parent = svg) {
  const made = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

function pixelOf(step) {
  const share = (step - starts[view.first]) / (starts[view.end] - starts[view.first]);
  return Math.round(view.left + share * (view.right - view.left));
}

function subproblemAt(pixel) {
  let [low, high] = [view.first, view.end - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (pixelOf(starts[middle]) <= pixel) low = middle;
    else high = middle - 1;
  }
  return low;
}

// Runs of the indices below `end` that start in the same pixel, with the pixels that they span.
function columns(end) {
  const runs = [];
  for (let index = view.first; index < end; index++) {
    const x = pixelOf(starts[index]);
    if (runs.at(-1)?.x !== x) runs.push({ x, first: index });
    const next = index < view.end ? pixelOf(starts[index + 1]) : x;
    Object.assign(runs.at(-1), { end: index + 1, width: Math.max(1, next - x) });
  }
  return runs;
}

const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

function drawLane(name, top, height, upper = "", lower = "") {
  const { left, right } = view;
  draw("rect", { class: "lane", x: left, y: top, width: right - left, height });
  const room = Math.floor((left - 56) / CHARACTER_WIDTH);
  const short = name.length > room ? `${name.slice(0, room - 1)}…` : name;
  const label = draw("text", { class: "name", x: 0, y: top + height / 2 + 4 }, short);
  draw("title", {}, name, label);
  draw("text", { class: "scale", x: left - 6, y: top + 8 }, upper);
  draw("text", { class: "scale", x: left - 6, y: top + height }, lower);
}

const compact = (number) =>
  number.toLocaleString("en-US", { notation: number < 1e6 ? "standard" : "compact" });

// Each rule has a row of its own, so that a rare one is not hidden by its neighbours.
function drawRules(top) {
  const used = [...new Set(data.rule)].sort((a, b) => a - b);
  const rowHeight = Math.max(RULE_HEIGHT, 16 / used.length);
  drawLane("rule", top, used.length * rowHeight);
  const paths = new Map(used.map((rule, row) => [rule, { y: top + row * rowHeight, d: "" }]));
  for (const { x, first, end, width } of columns(view.end)) {
    for (const rule of new Set(data.rule.slice(first, end))) {
      const length = rule === data.rule[end - 1] ? width - (width > 5) : 1;
      const path = paths.get(rule);
      path.d += `M${x} ${path.y}h${length}v${rowHeight}h${-length}z`;
    }
  }
  for (const [rule, { d }] of paths) draw("path", { class: `bar ${colourOf(rule)}`, d });
  return used.length * rowHeight;
}

function drawFeature({ name, isBoolean, values }, top) {
  const height = isBoolean ? 20 : 48;
  const shown = values.slice(view.first, view.end + 1);
  const finite = shown.filter(Number.isFinite);
  const hasInfinity = finite.length < shown.length;
  const high = isBoolean ? 1 : greatest(finite);
  // Zoomed in, a count that falls by ones from thousands would be flat on a scale from 0.
  const isZoomed = view.end - view.first < count;
  const low = isZoomed && !isBoolean && least(finite) < high ? least(finite) : 0;
  const span = hasInfinity ? height - 14 : height;
  const rise = (value) => (value === Infinity ? height : ((value - low) / (high - low || 1)) * span);
  const y = (value) => (top + height - rise(value)).toFixed(1);
  if (isBoolean) drawLane(name, top, height, "true", "false");
  else drawLane(name, top, height, hasInfinity ? "∞" : high ? compact(high) : "", compact(low));
  if (hasInfinity && high) {
    draw("text", { class: "scale", x: view.left - 6, y: top + 21 }, compact(high));
  }
  let d = `M${view.left} ${y(shown[0])}`;
  for (const { x, first, end } of columns(view.end + 1)) {
    const run = values.slice(first, end);
    d += `H${x}V${y(least(run))}V${y(greatest(run))}V${y(run.at(-1))}`;
  }
  draw("path", { class: "area", d: `${d}V${top + height}H${view.left}z` });
  draw("path", { class: "line", d });
  // The last value has no stretch of its own.
  const last = shown.at(-1);
  const text = isBoolean ? `${last > 0}` : compact(last);
  draw("circle", { class: "last", cx: view.right, cy: y(last), r: 2.5 });
  draw("text", { x: view.right + 7, y: Number(y(last)) + 3.5 }, text);
  return height;
}

function drawEffort(top) {
  const height = 48;
  const high = greatest(data.expanded.slice(view.first, view.end));
  drawLane("expanded", top, height, compact(high), "0");
  const paths = data.rules.map(() => "");
  for (const { x, first, end, width } of columns(view.end)) {
    const peak = greatest(data.expanded.slice(first, end));
    const rise = Math.max(1, (peak / high) * height).toFixed(1);
    const length = width - (width > 5);
    const rule = data.rule[data.expanded.indexOf(peak, first)];
    paths[rule] += `M${x} ${top + height}v-${rise}h${length}v${rise}z`;
  }
  paths.forEach((d, rule) => draw("path", { class: `bar ${colourOf(rule)}`, d }));
  return height;
}

function drawAxis(y) {
  const [from, to] = [starts[view.first], starts[view.end]];
  const rough = Math.max(1, ((to - from) * 80) / (view.right - view.left));
  const unit = 10 ** Math.floor(Math.log10(rough));
  const spacing = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough);
  draw("text", { class: "name muted", x: 0, y }, "step");
  for (let step = Math.ceil(from / spacing) * spacing; step <= to; step += spacing) {
    const x = pixelOf(step);
    draw("path", { class: "tick", d: `M${x} ${y - 16}v4` });
    draw("text", { class: "step", x, y }, formatNumber(step));
  }
}

function drawPlot() {
  const width = byId("plot").clientWidth;
  const longest = greatest([8, ...data.features.map((feature) => feature.name.length)]);
  view.left = Math.ceil(Math.min(longest * CHARACTER_WIDTH + 57, Math.max(116, width * 0.28)));
  view.right = Math.max(width - RIGHT_MARGIN, view.left + 1);
  svg.replaceChildren();
  let top = 2;
  top += drawRules(top) + LANE_GAP;
  for (const feature of data.features) top += drawFeature(feature, top) + LANE_GAP;
  top += drawEffort(top);
  drawAxis(top + AXIS_HEIGHT - 4);
  if (data.ending && view.end === count) {
    draw("path", { class: "ending", d: `M${view.right} 0V${top}` });
    const x = view.right + 7;
    const label = draw("text", { class: "bad", x, y: 10 });
    const lines = data.ending.split(/(?<=of) /);
    lines.forEach((line, row) => draw("tspan", { x, dy: row * 11 }, line, label));
  }
  draw("rect", { id: "cursor", y: 0, height: top, width: 0 });
  svg.setAttribute("width", width);
  svg.setAttribute("height", top + AXIS_HEIGHT);
  byId("zoom-out").hidden = view.end - view.first === count;
}

function zoom(first, end) {
  Object.assign(view, { first, end });
  drawPlot();
}

function describe(index) {
  const line = (name, text) => element("div", "", element("span", "muted", name), text);
  return [
    element("div", "", ruleLabel(data.rule[index]), `#${formatNumber(index + 1)}`),
    line("steps", `${formatNumber(starts[index] + 1)}–${formatNumber(starts[index + 1])}`),
    line("width", `${data.width[index]}`),
    line("expanded", formatNumber(data.expanded[index])),
    ...data.features.map((feature) => {
      const ends = new Set(feature.values.slice(index, index + 2));
      return line(feature.name, [...ends].map((value) => formatValue(feature, value)).join(" → "));
    }),
  ];
}

const pointerPixel = (event) => event.clientX - svg.getBoundingClientRect().left;

// The subproblems under the pointer, or under its drag so far.
function selection(event) {
  const pixels = [pointerPixel(event), view.dragFrom ?? pointerPixel(event)];
  const [first, last] = pixels.sort((a, b) => a - b).map(subproblemAt);
  return { first, end: last + 1, isDrag: pixels[1] - pixels[0] >= SHORTEST_DRAG };
}

function hover(event) {
  const { first, end } = selection(event);
  const x = pixelOf(starts[first]);
  byId("cursor").setAttribute("x", x);
  byId("cursor").setAttribute("width", Math.max(1, pixelOf(starts[end]) - x));
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...describe(subproblemAt(pointerPixel(event))));
  tooltip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + size + 32 < room ? at + 16 : at - size - 16);
  tooltip.style.left = `${beside(event.clientX, tooltip.offsetWidth, innerWidth)}px`;
  tooltip.style.top = `${beside(event.clientY, tooltip.offsetHeight, innerHeight)}px`;
}

function leave() {
  view.dragFrom = null;
  byId("tooltip").hidden = true;
  byId("cursor").setAttribute("width", 0);
}

function setUpPlot() {
  svg.addEventListener("pointermove", hover);
  svg.addEventListener("pointerleave", leave);
  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    view.dragFrom = pointerPixel(event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointerup", (event) => {
    if (view.dragFrom === null) return;
    const { first, end, isDrag } = selection(event);
    leave();
    if (isDrag) zoom(first, end);
    else lookUp(first);
  });
  byId("zoom-out").addEventListener("click", () => zoom(0, count));
  drawPlot();
  new ResizeObserver(drawPlot).observe(byId("along").firstElementChild);
}

if (count) setUpPlot();
