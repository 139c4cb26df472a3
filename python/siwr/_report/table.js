// The list of subproblems. Only one page of it is in the document, however long the plan is.

const PAGE_SIZE = 50;
const SORT_KEYS = {
  "#": (index) => index,
  rule: (index) => data.rule[index],
  width: (index) => data.width[index],
  expanded: (index) => data.expanded[index],
  generated: (index) => data.generated[index],
  steps: (index) => data.actions[index].length,
};
const listing = { indices: [], page: 0, sortedBy: "#", descending: false, marked: null };

function changesCell(index) {
  const cell = element("td", "changes");
  for (const { name, isBoolean, values } of data.features) {
    const [before, after] = [values[index], values[index + 1]];
    if (before === after) continue;
    const text = isBoolean
      ? (after ? "" : "¬") + name
      : `${name} ${formatNumber(before)} → ${formatNumber(after)}`;
    cell.append(element("span", "", text), " ");
  }
  return cell;
}

// The last action is the one that reaches the subgoal. The others are laid out on demand.
function actionsCell(index) {
  const actions = data.actions[index];
  if (actions.length === 1) return element("td", "actions", actions[0]);
  const details = element("details", "", element("summary", "", `… ${actions.at(-1)}`));
  const unfold = () => {
    const list = element("ol", "");
    list.start = starts[index] + 1;
    for (const action of actions) list.append(element("li", "", action));
    details.append(list);
  };
  details.addEventListener("toggle", unfold, { once: true });
  return element("td", "actions", details);
}

function subproblemRow(index) {
  const number = (value) => element("td", "number", formatNumber(value));
  return element(
    "tr",
    index === listing.marked ? "marked" : "",
    number(index + 1),
    element("td", "", ruleLabel(data.rule[index])),
    ...["width", "expanded", "generated", "steps"].map((key) => number(SORT_KEYS[key](index))),
    changesCell(index),
    actionsCell(index),
  );
}

function showPage(page) {
  const total = listing.indices.length;
  const pages = Math.max(1, Math.ceil(total / PAGE_SIZE));
  listing.page = Math.min(Math.max(Math.floor(page) || 0, 0), pages - 1);
  const first = listing.page * PAGE_SIZE;
  const shown = listing.indices.slice(first, first + PAGE_SIZE);
  byId("rows").replaceChildren(...shown.map(subproblemRow));
  const [from, to, all] = [first + 1, first + shown.length, total].map(formatNumber);
  byId("shown").textContent = total ? `${from}–${to} of ${all}` : "none found";
  Object.assign(byId("page"), { value: listing.page + 1, max: pages });
  byId("previous").disabled = listing.page === 0;
  byId("next").disabled = listing.page === pages - 1;
  for (const id of ["previous", "page", "next"]) byId(id).hidden = pages === 1;
}

function refreshListing() {
  const rule = byId("rule-filter").value;
  const sought = byId("search").value.trim().toLowerCase();
  const isWanted = (index) =>
    (!rule || data.rule[index] === Number(rule)) &&
    (!sought || data.actions[index].some((action) => action.includes(sought)));
  const key = SORT_KEYS[listing.sortedBy];
  const sign = listing.descending ? -1 : 1;
  listing.indices = [...data.rule.keys()].filter(isWanted).sort((a, b) => sign * (key(a) - key(b)));
  for (const heading of byId("headings").children) {
    const order = listing.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", heading.textContent === listing.sortedBy ? order : "none");
  }
  showPage(0);
}

function lookUp(index) {
  byId("rule-filter").value = byId("search").value = "";
  Object.assign(listing, { sortedBy: "#", descending: false, marked: index });
  refreshListing();
  showPage(index / PAGE_SIZE);
  document.querySelector(".marked").scrollIntoView({ block: "center" });
}

function setUpTable() {
  for (const key of Object.keys(SORT_KEYS)) {
    const button = element("button", "", key);
    button.addEventListener("click", () => {
      // Of a measure of effort, people want the greatest first.
      listing.descending =
        listing.sortedBy === key ? !listing.descending : !["#", "rule"].includes(key);
      listing.sortedBy = key;
      refreshListing();
    });
    byId("headings").append(element("th", key === "rule" ? "" : "number", button));
  }
  byId("headings").append(element("th", "", "changes"), element("th", "", "actions"));
  data.rules.forEach((name, rule) => byId("rule-filter").append(new Option(name, rule)));
  byId("rule-filter").addEventListener("change", refreshListing);
  byId("search").addEventListener("input", refreshListing);
  byId("previous").addEventListener("click", () => showPage(listing.page - 1));
  byId("next").addEventListener("click", () => showPage(listing.page + 1));
  byId("page").addEventListener("change", () => showPage(byId("page").value - 1));
  refreshListing();
}

if (count) setUpTable();
