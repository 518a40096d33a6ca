// The files of a desk, one of them in a text box that underlines its mistakes.

import { button, byId, make, onClick } from "./dom";
import { Engine, Stopped } from "./engine";
import { arrange } from "./figures";
import { choose, download, plainName, read } from "./files";
import { notice } from "./log";
import type { Findings, Problem, TextFile } from "./protocol";
import type { Store } from "./storage";

/** In milliseconds: the pause in typing after which a file is checked, and the longest check. */
const PAUSE = 400;
const PATIENCE = 10_000;
const MOST_PROBLEMS = 100;

const box = byId("source", HTMLTextAreaElement);
const underlay = byId("underlay", HTMLElement);
const chooser = byId("file", HTMLSelectElement);
const listed = byId("problems", HTMLElement);

export function showEditor(isShown: boolean): void {
  document.body.classList.toggle("editing", isShown);
  byId("toggle", HTMLButtonElement).ariaExpanded = String(isShown);
  arrange(document);
}

export function isNarrow(): boolean {
  return matchMedia("(max-width: 899px)").matches;
}

/** On a narrow screen the editor covers the log. */
export function showLog(): void {
  if (isNarrow()) showEditor(false);
}

export function complain(failure: Error): void {
  showLog();
  notice(failure.message);
}

export class Editor {
  readonly #store: Store;
  /** A worker of its own, so that a check neither waits for the prompt nor holds it up. */
  #checker: Engine | undefined;
  #isChecking = false;
  #timer = 0;
  #calculus = "";

  constructor(store: Store) {
    this.#store = store;
    box.addEventListener("input", () => {
      this.#keep({ name: this.file.name, text: box.value });
      this.#changed();
    });
    chooser.addEventListener("change", () => this.#show(chooser.value));
    onClick("download", () => download(this.file));
    onClick("open", async () => {
      const file = await this.#chosen();
      if (file) this.add(file);
    });
    onClick("new", () => {
      const name = prompt("The name of the new file; a lesson's ends in .lesson", "script.lk");
      if (name) this.add({ name: plainName(name), text: "" });
    });
    onClick("delete", () => {
      const { name, text } = this.file;
      if (text !== "" && !confirm(`Delete ${name} from this page?`)) return;
      store.change({ files: store.desk.files.filter((file) => file.name !== name) });
      this.#show(this.file.name);
    });
    this.#display();
  }

  get file(): TextFile {
    const { files, shown } = this.#store.desk;
    return files.find((it) => it.name === shown) ?? files[0] ?? { name: "script.lk", text: "" };
  }

  /** Shows a file, under another name if its own is taken by other text. Gives that name. */
  add(file: TextFile): string {
    const text = file.text.replace(/\r\n?/g, "\n");
    const isTaken = (name: string) =>
      this.#store.desk.files.some((it) => it.name === name && it.text !== text && it.text !== "");
    let name = file.name;
    for (let copy = 2; isTaken(name); copy++) name = file.name.replace(/(\.[^.]*)?$/, `-${copy}$1`);
    this.#keep({ name, text });
    this.#show(name);
    return name;
  }

  /** A script is checked in the calculus that it would be run in. */
  follow(calculus: string): void {
    if (calculus === this.#calculus) return;
    this.#calculus = calculus;
    this.#changed();
  }

  /** Its own file of that name, or else the one that is given. */
  edit({ name, text }: TextFile): void {
    this.add(this.#store.desk.files.find((file) => file.name === name) ?? { name, text });
    showEditor(true);
    box.focus();
  }

  /** Asks the user for the file that a command has named, and tells whether there is one now. */
  async supply(name: string): Promise<boolean> {
    const file = await this.#chosen();
    return file !== undefined && this.add({ name, text: file.text }) === name;
  }

  /** The statement that runs the file, as a script or as a lesson. A handout has none. */
  async command(): Promise<string | null> {
    this.#keep(this.file);
    clearTimeout(this.#timer);
    const command = await this.#freeChecker().ask("command", { file: this.file });
    this.#changed();
    return command;
  }

  async #chosen(): Promise<TextFile | undefined> {
    const file = await choose();
    return file && read(file).catch((failure: Error) => void complain(failure));
  }

  #keep(file: TextFile): void {
    const files = [...this.#store.desk.files.filter((it) => it.name !== file.name), file];
    this.#store.change({ files: files.sort((one, other) => one.name.localeCompare(other.name)) });
  }

  #show(name: string): void {
    this.#store.change({ shown: name });
    this.#display();
  }

  #display(): void {
    const names = new Set([...this.#store.desk.files, this.file].map((file) => file.name));
    chooser.replaceChildren(...Array.from(names, (name) => new Option(name, name)));
    [chooser.value, box.value] = [this.file.name, this.file.text];
    listed.replaceChildren();
    this.#changed();
  }

  #changed(): void {
    this.#underline([]);
    clearTimeout(this.#timer);
    if (box.value.trim() === "") listed.replaceChildren();
    else this.#timer = window.setTimeout(() => this.#check(), PAUSE);
  }

  #freeChecker(): Engine {
    if (this.#isChecking) this.#checker?.end();
    if (this.#isChecking || !this.#checker) this.#checker = new Engine();
    this.#isChecking = false;
    return this.#checker;
  }

  async #check(): Promise<void> {
    const [checker, file] = [this.#freeChecker(), this.file];
    const timer = setTimeout(() => checker.end(new Error("it takes too long")), PATIENCE);
    this.#isChecking = true;
    try {
      const request = { file, files: this.#store.desk.files, calculus: this.#calculus };
      const findings = await checker.ask("check", request);
      this.#isChecking = false;
      if (file.text === box.value) this.#report(findings);
    } catch (failure) {
      if (failure instanceof Stopped || !(failure instanceof Error)) return;
      listed.replaceChildren(make("li", "faint", `This file is not checked: ${failure.message}.`));
    } finally {
      clearTimeout(timer);
    }
  }

  #report({ problems, summary }: Findings): void {
    const item = ({ start, end, message, isWarning }: Problem) => {
      const go = button(message, () => {
        box.focus();
        box.setSelectionRange(start, end);
        underlay.querySelector(`[data-start="${start}"]`)?.scrollIntoView({ block: "center" });
      });
      return make("li", isWarning ? "goal" : "bad", go);
    };
    const shown = problems.slice(0, MOST_PROBLEMS);
    listed.replaceChildren(make("li", "faint", summary), ...shown.map(item));
    this.#underline(shown);
  }

  /** The text is set again behind the box, where it can carry marks, and gives the box its height. */
  #underline(problems: Problem[]): void {
    const [text, pieces]: [string, (Node | string)[]] = [`${box.value} `, []];
    let done = 0;
    for (const { start, end, isWarning } of problems.toSorted((a, b) => a.start - b.start)) {
      if (start < done) continue;
      const stop = Math.max(end, start + 1);
      const mark = make("u", isWarning ? "warning" : "", text.slice(start, stop));
      mark.dataset.start = String(start);
      pieces.push(text.slice(done, start), mark);
      done = stop;
    }
    underlay.replaceChildren(...pieces, text.slice(done));
  }
}
