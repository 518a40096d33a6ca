// The interpreter in its worker. A page on disk shares no memory with a worker, so the only way to
// stop one is to end it.

import { fromBase64, inflated } from "./bytes";
import { byId } from "./dom";
import type { Message, News, Requests } from "./protocol";

export class Stopped extends Error {}

/** The module has trapped, and its memory can no longer be trusted. */
export class Trapped extends Error {}

let compiled: Promise<WebAssembly.Module> | undefined;
const source = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

async function compile(): Promise<WebAssembly.Module> {
  const packed = fromBase64(byId("module", HTMLScriptElement).text);
  return WebAssembly.compile(await inflated(packed, Number.POSITIVE_INFINITY));
}

interface Waiting {
  resolve: (result: unknown) => void;
  reject: (reason: Error) => void;
  listen: (news: News) => void;
}

export class Engine {
  readonly #worker = new Worker(source);
  readonly #loaded: Promise<void>;
  /** The worker answers in the order of asking. */
  readonly #waiting: Waiting[] = [];
  #ended: Error | undefined;

  constructor() {
    compiled ??= compile();
    this.#loaded = compiled.then((module) => this.#worker.postMessage(module));
    this.#worker.onmessage = ({ data }: MessageEvent<string>) => this.#hear(JSON.parse(data));
    this.#worker.onerror = (event) => this.end(new Trapped(event.message));
  }

  async ask<T extends keyof Requests>(
    type: T,
    takes: Requests[T]["takes"],
    listen: (news: News) => void = () => {},
  ): Promise<Requests[T]["gives"]> {
    await this.#loaded;
    if (this.#ended) throw this.#ended;
    // JSON can hold half a surrogate pair, and Rust cannot.
    const whole = (_: string, it: unknown) => (typeof it === "string" ? it.toWellFormed() : it);
    this.#worker.postMessage(JSON.stringify({ type, ...takes }, whole));
    const result = new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject, listen });
    });
    return (await result) as Requests[T]["gives"];
  }

  end(reason: Error = new Stopped()): void {
    this.#ended ??= reason;
    this.#worker.terminate();
    for (const request of this.#waiting.splice(0)) request.reject(reason);
  }

  #hear(message: Message): void {
    if (message.type === "trap") this.end(new Trapped(message.message));
    else if (message.type === "done") this.#waiting.shift()?.resolve(message.result);
    else this.#waiting[0]?.listen(message);
  }
}
