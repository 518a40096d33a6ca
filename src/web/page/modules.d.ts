// What the build supplies.

/** wasm-bindgen's glue for src/web/mod.rs. */
declare module "lamket" {
  export default function load(from: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export class Worker {
    /** Takes a request in JSON, and posts each message in JSON. */
    handle(request: string): void;
  }
}

/** The source of worker.ts. */
declare const WORKER: string;

/** From the exported page's script: sets the bars and conclusions of these trees. */
declare function arrangeAll(roots: Iterable<Element>): void;
