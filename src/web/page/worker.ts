// The worker is given the compiled module first, and then requests.

import load, { Worker } from "lamket";
import type { Message } from "./protocol";

let ready: Promise<Worker>;

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== "string") {
    ready = load({ module_or_path: data }).then(() => new Worker());
    return;
  }
  try {
    (await ready).handle(data);
  } catch (trap) {
    postMessage(JSON.stringify({ type: "trap", message: String(trap) } satisfies Message));
  }
});
