// Puts the page together.

import { around, button, byId, make, onClick } from "./dom";
import { complain, Editor, isNarrow, showEditor, showLog } from "./editor";
import { Engine } from "./engine";
import { arrange, listen } from "./figures";
import { fromFragment, toFragment } from "./link";
import { notice } from "./log";
import { Prompt, writeSymbols } from "./prompt";
import { Session } from "./session";
import { type Desk, Store } from "./storage";

declare global {
  interface Window {
    /** Gives the lines that `lamket --json` prints for a script. It leaves the page as it is. */
    lamketJson: (name: string, text: string) => Promise<string[]>;
  }
}

const SIZES = [80, 90, 100, 115, 130, 150, 175, 200];

const store = new Store(() => {
  notice("This browser does not keep your work, or has no room for it. :save downloads it.");
});
const editor = new Editor(store);
const session = new Session(store, editor);
const source = byId("source", HTMLTextAreaElement);

function send(line: string): void {
  showLog();
  session.run(line);
}

function runFile(): void {
  showLog();
  const run = (command: string | null) => (command ? send(command) : session.check(editor.file));
  editor.command().then(run, complain);
}

async function openLink(): Promise<void> {
  if (location.hash.length <= 1) return;
  const name = editor.add(await fromFragment(location.hash.slice(1)));
  // A reload must not bring the file in again.
  history.replaceState(null, "", location.href.split("#")[0]);
  notice(`This link holds a file. It is in the editor, as ${name}. `, button("Run it", runFile));
  showEditor(true);
}

async function share(): Promise<void> {
  const isEmpty = editor.file.text.trim() === "";
  const file = isEmpty ? { name: "definitions.lk", text: session.status.script } : editor.file;
  const link = `${location.href.split("#")[0]}#${await toFragment(file)}`;
  const box = byId("link", HTMLInputElement);
  box.value = link;
  byId("shared", HTMLElement).textContent = isEmpty ? "your definitions" : file.name;
  byId("sharing", HTMLDialogElement).showModal();
  box.select();
}

function listDesks(): void {
  const item = ([key, { changed, script, files }]: [string, Desk]) => {
    const discard = () => {
      if (confirm("Delete this work from the browser?")) store.discard(key);
      listDesks();
    };
    const contents = [script, ...files.map((file) => `# ${file.name}\n${file.text}`)].join("\n");
    return make(
      "li",
      "",
      `${new Date(changed).toLocaleString()} `,
      button("Open", () => store.moveTo(key)),
      button("Delete", discard),
      make("pre", "", contents),
    );
  };
  const items = store.otherDesks().map(item);
  byId("others", HTMLElement).replaceChildren(...(items.length ? items : ["There is none."]));
}

function applyLook(): void {
  const { style } = document.documentElement;
  style.colorScheme = store.common("theme");
  style.fontSize = `${store.common("size") || 100}%`;
  style.setProperty("--size", style.fontSize);
  arrange(document);
}

function resize(step: number): void {
  const size = SIZES[SIZES.indexOf(Number(store.common("size") || 100)) + step];
  if (size !== undefined) store.prefer("size", String(size));
  applyLook();
}

new Prompt(session, store);
writeSymbols(source, session);
listen({ send, open: (key, into) => session.open(key, into) });
applyLook();
showEditor(!isNarrow());
// A tree is measured when it is shown, which is too early if its font is still to be decoded.
Promise.all(Array.from(document.fonts, (font) => font.load())).then(() => arrange(document));

byId("examples", HTMLElement).addEventListener("click", (event) => {
  const example = around(event, "[data-calculus]");
  if (!example) return;
  const { calculus } = example.dataset;
  const isThere = session.status.prompt === `${calculus}> `;
  send((isThere ? "" : `:calculus ${calculus}\n`) + example.querySelector("code")?.textContent);
});
onClick("toggle", () => showEditor(!document.body.classList.contains("editing")));
onClick("run-file", runFile);
onClick("share", () => share().catch(complain));
onClick("copy", () => {
  byId("link", HTMLInputElement).select();
  document.execCommand("copy");
});
onClick("work", () => {
  listDesks();
  byId("desks", HTMLDialogElement).showModal();
});
onClick("smaller", () => resize(-1));
onClick("larger", () => resize(1));
onClick("theme", () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  store.prefer("theme", (store.common("theme") || system) === "dark" ? "light" : "dark");
  applyLook();
});
source.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runFile();
});
addEventListener("keydown", (event) => {
  const isCopying = document.getSelection()?.toString() !== "";
  if (event.ctrlKey && event.key === "c" && !isCopying) session.stop();
});
addEventListener("hashchange", () => openLink().catch(complain));
openLink().catch(complain);

window.lamketJson = (name, text) => {
  const engine = new Engine();
  return engine.ask("json", { file: { name, text } }).finally(() => engine.end());
};
