// What the HTML of a reply does when it is pointed at. Its `data-` attributes say what that is:
//
//   data-open     the key under which the interpreter holds what this opens into
//   data-send     a line to run
//   data-goal     the number of an open goal; data-chosen is that of the one being worked on
//   data-site     the place of a redex; data-in lists all the redexes that hold this text
//   data-current  the newest menu or proof, which alone takes clicks

import { around, make } from "./dom";

export interface Actions {
  send: (line: string) => void;
  /** Fills an element with what a key opens into. */
  open: (key: string, into: HTMLElement) => Promise<void>;
}

const ZOOM_STEP = 1.2;
const LEAST_ZOOM = 0.2;
const MOST_ZOOM = 4;
/** A tree that is too wide is made smaller by itself, as long as it stays legible. */
const LEAST_OWN_ZOOM = 0.7;

/** Readies HTML that has just been put in the page. */
export function settle(part: HTMLElement): void {
  // Calculi share the ids of rules, so a label is tied to the card that came with it.
  const cards = new Map(Array.from(part.querySelectorAll("[popover]"), (it) => [it.id, it]));
  for (const label of part.querySelectorAll<HTMLButtonElement>("[popovertarget]")) {
    label.popoverTargetElement = cards.get(label.getAttribute("popovertarget") ?? "") ?? null;
  }
  for (const card of cards.values()) {
    card.removeAttribute("id");
    part.closest(".reply")?.append(card);
  }
  arrangeAll(part.querySelectorAll(".figures > .node"));
  for (const tree of part.querySelectorAll<HTMLElement>(".tree")) {
    tree.prepend(zoomBar(tree));
    fit(tree, LEAST_OWN_ZOOM, 1);
  }
}

export function arrange(part: ParentNode): void {
  arrangeAll(part.querySelectorAll("figure > .node"));
}

function zoomBar(tree: HTMLElement): HTMLElement {
  const control = (sign: string, name: string, act: () => void) => {
    const control = make("button", "plain", sign);
    control.ariaLabel = control.title = name;
    control.addEventListener("click", act);
    return control;
  };
  return make(
    "div",
    "zoom",
    control("−", "Zoom out", () => zoom(tree, zoomOf(tree) / ZOOM_STEP)),
    control("+", "Zoom in", () => zoom(tree, zoomOf(tree) * ZOOM_STEP)),
    control("Fit", "Fit the width", () => fit(tree, LEAST_ZOOM, 1.5)),
  );
}

function zoomOf(tree: HTMLElement): number {
  return Number(tree.style.getPropertyValue("--zoom") || 1);
}

function zoom(tree: HTMLElement, factor: number): void {
  tree.style.setProperty("--zoom", String(Math.min(Math.max(factor, LEAST_ZOOM), MOST_ZOOM)));
  arrange(tree);
  const root = tree.querySelector("figure > .node > .conclusion");
  if (root) keepInSight(root);
}

function fit(tree: HTMLElement, least: number, most: number): void {
  arrange(tree);
  // The gaps between premises keep their size, so one correction is not enough.
  for (let round = 0; round < 3; round++) {
    const width = tree.querySelector<HTMLElement>("figure")?.offsetWidth ?? 0;
    const wanted = (zoomOf(tree) * (tree.clientWidth - 8)) / Math.max(width, 1);
    const factor = Math.min(Math.max(wanted, least), most);
    if (round > 0 && Math.abs(factor - zoomOf(tree)) < 0.005) break;
    zoom(tree, factor);
  }
  const goal = tree.querySelector("[data-goal]");
  if (goal) keepInSight(goal);
}

/** Scrolls a wide tree sideways until this part is in the middle. */
function keepInSight(part: Element): void {
  const frame = part.closest(".frame");
  if (!frame) return;
  const [own, outer] = [part.getBoundingClientRect(), frame.getBoundingClientRect()];
  frame.scrollLeft += own.left - outer.left - Math.max(0, (outer.width - own.width) / 2);
}

async function toggle(conclusion: HTMLElement, actions: Actions): Promise<void> {
  const [node, tree] = [conclusion.parentElement, conclusion.closest<HTMLElement>(".tree")];
  const premises = node?.querySelector<HTMLElement>(":scope > .premises");
  if (!node || !tree || !premises) return;
  await openOnce(conclusion, premises, actions);
  conclusion.ariaExpanded = String(!node.classList.toggle("folded"));
  arrange(tree);
  keepInSight(conclusion);
  conclusion.scrollIntoView({ block: "nearest", inline: "nearest" });
}

async function openOnce(holder: HTMLElement, into: HTMLElement, actions: Actions): Promise<void> {
  const key = holder.dataset.open;
  delete holder.dataset.open;
  if (key !== undefined) await actions.open(key, into);
}

/** Lights a redex in the term, and its choices in the menu. */
function light(event: Event): void {
  for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  const pointed = around(event, "[data-current] [data-site]");
  const [site, stepper] = [pointed?.dataset.site, pointed?.closest("[data-current]")];
  const parts = stepper?.querySelectorAll(`[data-in~="${site}"], .menu [data-site="${site}"]`);
  for (const part of parts ?? []) part.classList.add("lit");
}

/** A redex with one choice is taken. Of several, as for a measurement, the user picks one. */
function take(redex: HTMLElement): void {
  const stepper = redex.closest("[data-current]");
  const selector = `.menu [data-site="${redex.dataset.site}"]`;
  const [first, second] = stepper?.querySelectorAll<HTMLElement>(selector) ?? [];
  if (second || !first?.dataset.send) first?.focus();
  else first.click();
}

export function listen(actions: Actions): void {
  const clicks: [string, (element: HTMLElement) => void][] = [
    ["[popover], [popovertarget]", () => {}],
    ["[data-send]", (control) => actions.send(control.dataset.send ?? "")],
    ["[data-current] [data-in]", take],
    ["[data-goal]", (goal) => actions.send(`goal ${goal.dataset.goal}`)],
    ["button.conclusion", (conclusion) => toggle(conclusion, actions)],
  ];
  addEventListener("click", (event) => {
    const target = around(event, clicks.map(([selector]) => selector).join());
    // A redex may stand in the line that opens a call, and a click on it is no click on that.
    if (target?.matches("[data-in]")) event.preventDefault();
    if (target) clicks.find(([selector]) => target.matches(selector))?.[1](target);
  });
  const opened = (event: Event) => {
    const details = around(event, "details[data-open]");
    if (details) openOnce(details, details.appendChild(make("div", "inner")), actions);
  };
  addEventListener("toggle", opened, true);
  addEventListener("mouseover", light);
  addEventListener("focusin", light);
}
