"use strict";
// The search's data, and what the table and the plot share. Names only ever become text nodes.

const COLOURS = 8;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const count = data.rule.length;

for (const feature of data.features) {
  feature.values = feature.values.map((value) => (value < 0 ? Infinity : value));
}

// The step at which each subproblem starts, and then the length of the plan.
const starts = [0];
for (const actions of data.actions) starts.push(starts.at(-1) + actions.length);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const formatNumber = (number) => number.toLocaleString("en-US");
const formatValue = (feature, value) => (feature.isBoolean ? `${value > 0}` : formatNumber(value));
const colourOf = (rule) => `colour-${rule % COLOURS}`;
const ruleLabel = (rule) => element("span", `rule ${colourOf(rule)}`, data.rules[rule]);

byId("save")?.addEventListener("click", () => {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([data.actions.flat().join("\n") + "\n"]));
  link.download = "prefix.plan";
  link.click();
});
