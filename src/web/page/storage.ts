// What survives a reload. Every key holds the version of its format.
//
// A tab's work is a desk. A new tab starts at the desk that was changed last, and moves to a copy as
// soon as another tab writes there, so no tab overwrites what another has made. Tutorial progress
// and the history of the prompt are common to all tabs, and only ever added to.

import { isTextFile } from "./files";
import type { TextFile } from "./protocol";

const PREFIX = "lamket.v1.";
const DESK = `${PREFIX}desk.`;
const TAB = `${PREFIX}tab`;
const LONGEST_HISTORY = 500;
const LONGEST_REMEMBERED = 2000;

/** How an open stepper, proof or lesson came about. */
export interface Dialogue {
  script: string;
  progress: string;
  entries: string[];
}

export interface Desk {
  /** Milliseconds since 1970. */
  changed: number;
  script: string;
  dialogue: Dialogue | null;
  files: TextFile[];
  /** The name of the file in the editor. */
  shown: string;
}

function isTexts(it: unknown): it is string[] {
  return Array.isArray(it) && it.every((each) => typeof each === "string");
}

function isDesk(it: unknown): it is Desk {
  const { changed, script, dialogue, files, shown } = Object(it);
  const isDialogue = isTexts([dialogue?.script, dialogue?.progress]) && isTexts(dialogue.entries);
  const hasFiles = Array.isArray(files) && files.every(isTextFile);
  const isWhole = typeof changed === "number" && isTexts([script, shown]) && hasFiles;
  return isWhole && (dialogue === null || isDialogue);
}

/** A browser may refuse all storage, and what is stored may be damaged. */
function attempt<T>(access: () => T): T | null {
  try {
    return access();
  } catch {
    return null;
  }
}

function get(key: string): string | null {
  return attempt(() => localStorage.getItem(key));
}

function parsed(key: string): unknown {
  return attempt(() => JSON.parse(get(key) ?? ""));
}

/** Each under its key, the newest first. */
function desks(): [string, Desk][] {
  const keys = attempt(() => Object.keys(localStorage))?.filter((key) => key.startsWith(DESK));
  const found = (keys ?? []).flatMap((key): [string, Desk][] => {
    const desk = parsed(key);
    return isDesk(desk) ? [[key, desk]] : [];
  });
  return found.sort(([, one], [, other]) => other.changed - one.changed);
}

function newKey(): string {
  return DESK + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export class Store {
  readonly desk: Desk;
  #key: string;
  /** What this tab last read or wrote under its key. */
  #seen: string | null;
  #complain: (() => void) | undefined;
  /** Stands in where the browser keeps nothing. */
  readonly #unkept = new Map<string, string>();

  /** `complain` is called at the first failure to write. */
  constructor(complain: () => void) {
    const [all, own] = [desks(), attempt(() => sessionStorage.getItem(TAB))];
    const empty: Desk = { changed: 0, script: "", dialogue: null, files: [], shown: "" };
    [this.#key, this.desk] = all.find(([key]) => key === own) ?? all[0] ?? [newKey(), empty];
    this.#seen = get(this.#key);
    this.#complain = complain;
    this.#stayAt(this.#key);
    const guard = () => get(this.#key) !== this.#seen && this.#write();
    addEventListener("storage", guard);
    addEventListener("pagehide", guard);
  }

  change(changes: Partial<Desk>): void {
    const before = JSON.stringify(this.desk);
    if (JSON.stringify(Object.assign(this.desk, changes)) === before) return;
    this.desk.changed = Date.now();
    this.#write();
  }

  otherDesks(): [string, Desk][] {
    return desks().filter(([key]) => key !== this.#key);
  }

  moveTo(key: string): void {
    this.#stayAt(key);
    location.reload();
  }

  discard(key: string): void {
    localStorage.removeItem(key);
  }

  common(name: "progress" | "history" | "theme" | "size"): string {
    return this.#unkept.get(PREFIX + name) ?? get(PREFIX + name) ?? "";
  }

  prefer(name: "theme" | "size", value: string): void {
    this.#set(PREFIX + name, value);
  }

  addProgress(line: string): void {
    const progress = this.common("progress");
    if (!`\n${progress}`.includes(`\n${line}`)) this.#set(`${PREFIX}progress`, progress + line);
  }

  /** The oldest first. */
  history(): string[] {
    const history: unknown = attempt(() => JSON.parse(this.common("history")));
    return isTexts(history) ? history : [];
  }

  remember(statement: string): void {
    if (statement.trim() === "" || statement.length > LONGEST_REMEMBERED) return;
    const history = [...this.history().filter((old) => old !== statement), statement];
    this.#set(`${PREFIX}history`, JSON.stringify(history.slice(-LONGEST_HISTORY)));
  }

  #write(): void {
    if (get(this.#key) !== this.#seen) {
      this.#key = newKey();
      this.#stayAt(this.#key);
    }
    this.#set(this.#key, JSON.stringify(this.desk));
    this.#seen = get(this.#key);
  }

  #stayAt(key: string): void {
    attempt(() => sessionStorage.setItem(TAB, key));
  }

  #set(key: string, value: string): void {
    try {
      localStorage.setItem(key, value);
      this.#unkept.delete(key);
    } catch {
      this.#unkept.set(key, value);
      this.#complain?.();
      this.#complain = undefined;
    }
  }
}
