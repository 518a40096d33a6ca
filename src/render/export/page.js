"use strict";

// Trees: a bar spans the conclusions above it, and its own conclusion is centred under it.
const GAP = 28, DOTS = 8;
const part = (node, name) => node.querySelector(`:scope > .${name}`);

// Only reads the page, and leaves what it would write in `changes`, so that nothing reflows.
function arrange(node, changes) {
  const [premises, bar, conclusion] = ["premises", "bar", "conclusion"].map(name => part(node, name));
  const own = conclusion.getBoundingClientRect().width;
  const shapes = !premises ? []
    : node.classList.contains("folded") ? [{ width: DOTS, start: 0, end: DOTS }]
    : [...premises.children].map(premise => arrange(premise, changes));
  const across = shapes.reduce((sum, shape) => sum + shape.width + GAP, shapes.length ? -GAP : 0);
  const first = shapes.length ? shapes[0].start : 0;
  const last = shapes.length ? across - shapes.at(-1).width + shapes.at(-1).end : 0;
  const shift = Math.max(0, (own - first - last) / 2), start = shift + (first + last - own) / 2;
  const left = Math.min(start, first + shift), right = Math.max(start + own, last + shift);
  const width = Math.max(shift + across, right + (bar ? bar.firstChild.offsetWidth : 0));
  changes.push([node, "width", width], [premises, "marginLeft", shift], [conclusion, "marginLeft", start]);
  changes.push([bar, "marginLeft", left], [bar, "width", right - left]);
  return { width, start, end: start + own };
}

function arrangeAll(roots) {
  const changes = [];
  roots.forEach(root => arrange(root, changes));
  changes.forEach(([element, key, pixels]) => element && (element.style[key] = `${pixels}px`));
}

arrangeAll(document.querySelectorAll("figure > .node"));
for (const conclusion of document.querySelectorAll("button.conclusion")) {
  conclusion.addEventListener("click", () => {
    conclusion.setAttribute("aria-expanded", !conclusion.parentNode.classList.toggle("folded"));
    arrangeAll([conclusion.closest("figure > .node")]);
  });
}

// Traces: the rows up to the current one are shown, and its next redex is lit. The steps of a call
// follow it, one level deeper. An open call is only their heading, so it is no step itself.
const rows = [...document.querySelectorAll(".trace tr")];
const depth = row => Number(row.dataset.depth ?? 0);
const isOpen = row => row.querySelector(".fold")?.getAttribute("aria-expanded") === "true";
let steps = [], current = 0;

// The positions of the rows that no folded call hides.
function unfolded() {
  let deepest = 0;
  return [...rows.keys()].filter(position => {
    const row = rows[position], isShown = depth(row) <= deepest;
    if (isShown) deepest = depth(row) + isOpen(row);
    return isShown;
  });
}

function show(step, scrolls) {
  current = Math.min(Math.max(step, 0), steps.length - 1);
  const shown = new Set(unfolded());
  rows.forEach((row, position) => {
    row.hidden = position > steps[current] || !shown.has(position);
    row.classList.toggle("current", position === steps[current]);
  });
  document.querySelector("output").value = `step ${current} of ${steps.length - 1}`;
  if (scrolls) rows[steps[current]].scrollIntoView({ block: "nearest" });
}

// The reader stays at the same term, or at the call that has folded over it.
function fold(buttons, opens) {
  let end = steps.length ? steps[current] + 1 : rows.length;
  while (end < rows.length && depth(rows[end]) > depth(rows[steps[current]])) end++;
  buttons.forEach(button => button.setAttribute("aria-expanded", opens));
  steps = unfolded().filter(position => !isOpen(rows[position]));
  show(steps.findLastIndex(position => position < end), false);
}

if (rows.length) {
  const moves = { first: () => 0, back: () => current - 1, next: () => current + 1, last: () => Infinity };
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
  const onClick = (element, action) => element.addEventListener("click", action);
  for (const [id, move] of Object.entries(moves)) onClick(document.getElementById(id), () => show(move(), true));
  addEventListener("keydown", event => event.key in keys && show(moves[keys[event.key]](), true));
  const calls = [...document.querySelectorAll(".fold")];
  calls.forEach(call => onClick(call, () => fold([call], !isOpen(call.closest("tr")))));
  onClick(document.getElementById("fold"), () => fold(calls, false));
  onClick(document.getElementById("open"), () => fold(calls, true));
  document.getElementById("calls").hidden = calls.length === 0;
  fold([], false);
}
