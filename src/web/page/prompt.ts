// The text box for statements: Enter runs, the arrows recall, and Tab completes.

import { around, button, byId, typeOver } from "./dom";
import type { Session } from "./session";
import type { Store } from "./storage";

const box = byId("statement", HTMLTextAreaElement);
const offered = byId("candidates", HTMLElement);
const MOST_CANDIDATES = 60;

/** Turns `\lambda` into its symbol at the space after it. Before `.` or `:` it is a binder. Comments are left. */
export function writeSymbols(target: HTMLTextAreaElement, session: Session): void {
  target.addEventListener("beforeinput", (event) => {
    if (event.inputType !== "insertText" || event.data !== " ") return;
    const end = target.selectionStart;
    const line = target.value.slice(target.value.lastIndexOf("\n", end - 1) + 1, end);
    const [command = "", name = ""] = /\\([a-zA-Z]+)$/.exec(line) ?? [];
    const symbol = session.symbols.get(name);
    if (symbol === undefined || line.includes("#")) return;
    event.preventDefault();
    typeOver(target, end - command.length, end, name === "lambda" ? symbol : `${symbol} `);
  });
}

function commonStart(words: string[]): string {
  const [first = "", ...others] = words;
  const letters = Array.from(first);
  while (!others.every((word) => word.startsWith(letters.join("")))) letters.pop();
  return letters.join("");
}

export class Prompt {
  readonly #session: Session;
  readonly #store: Store;
  /** While the arrows walk the history: its lines, the draft after them, and the one shown. */
  #walk: { lines: string[]; at: number } | undefined;

  constructor(session: Session, store: Store) {
    this.#session = session;
    this.#store = store;
    writeSymbols(box, session);
    box.addEventListener("keydown", (event) => this.#key(event) && event.preventDefault());
    box.addEventListener("input", () => {
      this.#walk = undefined;
      this.#changed();
    });
    byId("entry", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
    const keys = byId("keys", HTMLElement);
    // A phone's keyboard stays open only while the box keeps the focus.
    keys.addEventListener("pointerdown", (event) => event.preventDefault());
    keys.addEventListener("click", (event) => {
      const key = around(event, "button");
      if (key?.id === "tab") this.#complete();
      else if (key?.id === "previous") this.#recall(-1);
      else if (key) typeOver(box, box.selectionStart, box.selectionEnd, key.textContent);
    });
  }

  /** Whether the key was the prompt's. */
  #key(event: KeyboardEvent): boolean {
    const [before, after] = [
      box.value.slice(0, box.selectionStart),
      box.value.slice(box.selectionEnd),
    ];
    if (event.isComposing || event.shiftKey || event.altKey) return false;
    if (event.key === "Enter") this.#submit();
    else if (event.key === "ArrowUp" && !before.includes("\n")) this.#recall(-1);
    else if (event.key === "ArrowDown" && !after.includes("\n")) this.#recall(1);
    // Once there is a list, Tab goes on into it, so the keyboard is never trapped here.
    else if (event.key === "Tab" && before !== "" && !offered.hasChildNodes()) this.#complete();
    else if (event.key === "Escape") offered.replaceChildren();
    else return false;
    return true;
  }

  async #submit(): Promise<void> {
    const text = box.value;
    this.#walk = undefined;
    this.#put("");
    if (await this.#session.run(text)) this.#store.remember(text);
    else this.#put(`${text}\n${box.value}`);
  }

  #recall(step: number): void {
    if (this.#walk === undefined) {
      const lines = this.#store.history();
      this.#walk = { lines: [...lines, box.value], at: lines.length };
    }
    const line = this.#walk.lines[this.#walk.at + step];
    if (line === undefined) return;
    this.#walk.at += step;
    this.#put(line);
  }

  async #complete(): Promise<void> {
    const [text, end] = [box.value, box.selectionStart];
    const { stem, candidates } = await this.#session.complete(text.slice(0, end));
    if (box.value !== text) return;
    const replace = (word: string) => typeOver(box, end - stem.length, end, word);
    const common = commonStart(candidates.map((it) => it.replacement));
    if (common !== stem && (candidates.length === 1 || common.length > stem.length)) {
      return replace(common);
    }
    const shown = candidates.slice(0, MOST_CANDIDATES);
    offered.replaceChildren(
      ...shown.map((it) => button(it.display, () => replace(it.replacement))),
    );
    if (shown.length === 0) offered.append("Nothing completes this.");
  }

  #put(text: string): void {
    box.value = text;
    this.#changed();
  }

  #changed(): void {
    offered.replaceChildren();
    box.rows = Math.min(box.value.split("\n").length, 10);
  }
}
