// The region that replies go to. Only HTML from the interpreter, which escapes all text, is markup.

import { byId, make } from "./dom";
import { settle } from "./figures";
import type { Room } from "./protocol";

/** A long script or a long day would otherwise slow the page down. */
const MOST_ENTRIES = 300;
const MOST_REPLIES = 2000;

const log = byId("log", HTMLElement);
const scroller = byId("scroller", HTMLElement);

export function room(): Room {
  const width = (id: string) => byId(id, HTMLElement).getBoundingClientRect().width / 100;
  // While the editor covers a narrow screen, the log has no width.
  const across = log.clientWidth || document.body.clientWidth - 32;
  return {
    columns: Math.floor(across / width("columns")) - 1,
    ems: Math.floor(across / width("ems")),
  };
}

export function fill(element: HTMLElement, html: string): void {
  element.innerHTML = html;
  settle(element);
}

/** A statement with its replies, or a notice from the page. */
export class Entry {
  readonly element = make("article", "entry");

  constructor(...content: Node[]) {
    this.element.append(...content);
    log.append(this.element);
    if (log.childElementCount > MOST_ENTRIES) log.firstElementChild?.remove();
    this.reveal();
  }

  static typed(prompt: string, text: string): Entry {
    return new Entry(make("div", "typed", make("span", "faint", prompt), make("kbd", "", text)));
  }

  reply(html: string): void {
    if (html === "" || this.element.childElementCount > MOST_REPLIES) return;
    if (this.element.childElementCount === MOST_REPLIES) {
      this.notice(`Only the first ${MOST_REPLIES} replies are shown.`);
      return;
    }
    const reply = this.element.appendChild(make("div", "reply"));
    if (/<div class="\w+" data-current>/.test(html)) retire(true);
    fill(reply, html);
    this.reveal();
  }

  notice(...content: (Node | string)[]): void {
    this.element.append(make("p", "notice", ...content));
    this.reveal();
  }

  /** Shows its start, or with `isEnd` its end, where it is too tall for both. */
  reveal(isEnd = false): void {
    requestAnimationFrame(() => {
      scroller.scrollTop = isEnd ? scroller.scrollHeight : this.element.offsetTop - 8;
    });
  }
}

export function notice(...content: (Node | string)[]): void {
  new Entry().notice(...content);
}

/** A menu of steps, or a proof with goals, takes clicks only until the next one is shown. */
export function retire(isReplaced: boolean): void {
  for (const old of log.querySelectorAll<HTMLElement>("[data-current]")) {
    delete old.dataset.current;
    if (isReplaced && old.querySelector("[data-goal]")) old.remove();
    for (const menu of old.querySelectorAll(".menu")) menu.remove();
    for (const part of old.querySelectorAll("[data-goal]")) part.setAttribute("disabled", "");
  }
}
