// Runs statements one after another, and makes the work again in a new worker when the old one is gone.

import { button, byId, make } from "./dom";
import type { Editor } from "./editor";
import { Engine, Stopped } from "./engine";
import { download } from "./files";
import { Entry, fill, notice, retire, room } from "./log";
import type { Candidate, News, Status, TextFile } from "./protocol";
import type { Store } from "./storage";

/** For so many milliseconds, making the work again cannot be stopped, as by a double click. */
const GRACE = 5000;

const stop = byId("stop", HTMLButtonElement);
const working = byId("working", HTMLElement);
const controls = byId("controls", HTMLElement);
const explorer = byId("explorer", HTMLDialogElement);

function explanation(failure: unknown): string {
  if (failure instanceof Stopped) return "Stopped.";
  const cause = failure instanceof Error ? failure.message : String(failure);
  return /call stack|recursion/i.test(cause)
    ? "This nests too deeply for a browser's stack; lamket in a terminal goes deeper."
    : `The interpreter has failed, perhaps for want of memory (${cause}).`;
}

export class Session {
  /** What `\lambda` and its like stand for. */
  symbols = new Map<string, string>();
  status: Status = { prompt: "", calculus: "", script: "", controls: null };
  readonly #store: Store;
  readonly #editor: Editor;
  #engine = new Engine();
  #queue: Promise<unknown> = Promise.resolve();
  #jobs = 0;
  /** What the run that is under way has defined or set. */
  #lasting: string[] = [];
  #restoringSince = Number.NEGATIVE_INFINITY;

  constructor(store: Store, editor: Editor) {
    this.#store = store;
    this.#editor = editor;
    stop.addEventListener("click", () => this.stop());
    addEventListener("pagehide", () => this.#keepLasting());
    this.#enqueue(() => this.#restore()).catch((failure) => notice(explanation(failure)));
  }

  get isBusy(): boolean {
    return this.#jobs > 0;
  }

  stop(): void {
    if (this.isBusy && performance.now() > this.#restoringSince + GRACE) this.#engine.end();
  }

  /** Gives false, and runs nothing, where the text is unfinished. */
  run(text: string): Promise<boolean> {
    return this.#enqueue(async () => {
      const entry = Entry.typed(this.status.prompt, text);
      const [before, progress] = [this.status, this.#store.common("progress")];
      try {
        const status = await this.#ask(text, progress, (news) => {
          if (news.type === "reply" && news.lasting !== null) this.#lasting.push(news.lasting);
          this.#hear(news, entry, text);
        });
        this.#lasting = [];
        if (status === null) {
          entry.element.remove();
          return false;
        }
        const opening = { script: before.script, progress, entries: [] };
        const past = this.#store.desk.dialogue ?? opening;
        const dialogue = { ...past, entries: [...past.entries, text] };
        this.#store.change({
          script: status.script,
          dialogue: status.controls === null ? null : dialogue,
        });
        this.#show(status);
        entry.reveal(before.controls !== null && !!entry.element.querySelector("[data-current]"));
      } catch (failure) {
        entry.notice(`${explanation(failure)} Your definitions are kept.`);
        this.#keepLasting();
        await this.#restart();
      }
      return true;
    });
  }

  /** Shows all that the checks of a file say. */
  check(file: TextFile): Promise<void> {
    return this.#enqueue(async () => {
      const entry = new Entry(make("p", "notice", `The open checks of ${file.name}:`));
      const request = { file, files: this.#store.desk.files, room: room() };
      try {
        await this.#engine.ask("check", request, (news) => this.#hear(news, entry, ""));
      } catch (failure) {
        entry.notice(explanation(failure));
        await this.#restart();
      }
    });
  }

  open(key: string, into: HTMLElement): Promise<void> {
    return this.#enqueue(async () => {
      try {
        fill(into, await this.#engine.ask("open", { key, room: room() }));
      } catch (failure) {
        notice(explanation(failure));
        await this.#restart();
      }
    });
  }

  async complete(typed: string): Promise<{ stem: string; candidates: Candidate[] }> {
    const none = { stem: "", candidates: [] };
    return this.isBusy ? none : this.#engine.ask("complete", { typed }).catch(() => none);
  }

  #keepLasting(): void {
    this.#store.change({
      script: [this.#store.desk.script, ...this.#lasting.splice(0)].join("\n"),
    });
  }

  #enqueue<T>(job: () => Promise<T>): Promise<T> {
    const timed = async () => {
      const start = performance.now();
      const tick = () => {
        working.textContent = `working: ${((performance.now() - start) / 1000).toFixed(1)} s`;
      };
      const timer = setInterval(tick, 300);
      try {
        return await job();
      } finally {
        clearInterval(timer);
        working.textContent = "";
        this.#count(-1);
      }
    };
    this.#count(1);
    const result = this.#queue.then(timed, timed);
    this.#queue = result;
    return result;
  }

  #count(jobs: number): void {
    this.#jobs += jobs;
    stop.disabled = !this.isBusy;
    byId("log", HTMLElement).ariaBusy = String(this.isBusy);
  }

  #ask(text: string, progress: string, listen: (news: News) => void): Promise<Status | null> {
    const files = this.#store.desk.files;
    return this.#engine.ask("run", { text, room: room(), files, progress }, listen);
  }

  #hear(news: News, entry: Entry, statement: string): void {
    switch (news.type) {
      case "reply":
        entry.reply(news.html);
        break;
      case "download":
        download(news);
        break;
      case "progress":
        this.#store.addProgress(news.line);
        break;
      case "edit":
        this.#editor.edit(news);
        break;
      case "explore":
        explorer.showModal();
        fill(byId("explored", HTMLElement), news.html);
        break;
      case "missing": {
        const supply = async () => (await this.#editor.supply(news.name)) && this.run(statement);
        entry.notice("The page does not have that file. ", button(`Open ${news.name}…`, supply));
        if (navigator.userActivation?.isActive && statement.includes(news.name)) supply();
      }
    }
  }

  #show(status: Status): void {
    const isFresh = document.querySelector(".entry:last-child [data-current]") !== null;
    if (status.controls === null || (status.prompt !== this.status.prompt && !isFresh))
      retire(false);
    this.status = status;
    this.#editor.follow(status.calculus);
    byId("prompt", HTMLElement).textContent = status.prompt;
    // The same buttons stay, so that the keyboard's focus stays on them.
    if (controls.dataset.html !== (status.controls ?? "")) {
      controls.dataset.html = status.controls ?? "";
      fill(controls, controls.dataset.html);
    }
    // A proof stays in sight below whatever is said about it.
    const proof = document.querySelector("[data-current]:has([data-goal])");
    if (proof && !isFresh) {
      document.querySelector(".entry:last-child")?.append(make("div", "reply", proof));
    }
    const chosen = controls.querySelector<HTMLElement>("[data-chosen]")?.dataset.chosen;
    for (const goal of document.querySelectorAll<HTMLElement>("[data-current] [data-goal]")) {
      goal.ariaPressed = String(goal.dataset.goal === chosen);
    }
    const isTouch = matchMedia("(pointer: coarse)").matches;
    if (document.activeElement === document.body && !isTouch) {
      byId("statement", HTMLElement).focus({ preventScroll: true });
    }
  }

  #restart(): Promise<void> {
    this.#engine.end();
    this.#engine = new Engine();
    return this.#restore();
  }

  /** Where that fails or is stopped, it gives up the dialogue, and then the definitions. */
  async #restore(): Promise<void> {
    const { script, dialogue } = this.#store.desk;
    this.#restoringSince = performance.now();
    try {
      const [seed = 0] = crypto.getRandomValues(new Uint32Array(1));
      this.symbols = new Map((await this.#engine.ask("start", { seed })).symbols);
      let isWhole = true;
      let status = await this.#ask(dialogue?.script ?? script, "", (news) => {
        if (news.type === "reply") isWhole &&= news.isOk;
      });
      if (dialogue === null && (!isWhole || status === null)) this.#putAside(script);
      // What was last shown under each prompt, since a stepper may open and close in a lesson.
      const last = new Map<string | undefined, string[]>();
      for (const text of dialogue?.entries ?? []) {
        const replies: string[] = [];
        status = await this.#ask(text, dialogue?.progress ?? "", (news) => {
          if (news.type === "reply" && news.isOk) replies.push(news.html);
        });
        if (replies.some((html) => /data-current|<h3/.test(html)))
          last.set(status?.prompt, replies);
      }
      status ??= await this.#ask("", "", () => {});
      if (status === null) return;
      if (dialogue !== null) {
        // A file that it read may have changed since, and `it` is gone.
        if (status.controls === null || status.script !== script) throw new Error();
        const entry = new Entry(make("p", "notice", "This is where you were."));
        for (const html of last.get(status.prompt) ?? []) entry.reply(html);
      } else if (script !== "") this.#store.change({ script: status.script });
      this.#show(status);
    } catch (failure) {
      if (dialogue !== null) {
        this.#store.change({ dialogue: null });
        notice("The open stepper, proof or lesson could not be made again, and is closed.");
      } else if (script !== "") this.#putAside(script);
      else if (!(failure instanceof Stopped)) throw failure;
      await this.#restart();
    } finally {
      this.#restoringSince = Number.NEGATIVE_INFINITY;
    }
  }

  #putAside(script: string): void {
    const name = this.#editor.add({ name: "recovered.lk", text: script });
    this.#store.change({ script: "" });
    notice(`Not all your definitions were made again. They are in the editor, as ${name}.`);
  }
}
