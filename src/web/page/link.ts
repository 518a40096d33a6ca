// A file in a link's fragment: `v1.`, then its name and text as JSON, deflated, in base 64.

import { deflated, fromBase64, inflated, TooLarge, toBase64Url } from "./bytes";
import { isTextFile, LARGEST_FILE, plainName } from "./files";
import type { TextFile } from "./protocol";

const VERSION = "1";
const LONGEST_FRAGMENT = 100_000;

export async function toFragment({ name, text }: TextFile): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ name, text }));
  const fragment = `v${VERSION}.${toBase64Url(await deflated(json))}`;
  if (json.length > LARGEST_FILE || fragment.length > LONGEST_FRAGMENT) {
    throw new Error("This file is too large for a link. Download it, and send the file.");
  }
  return fragment;
}

export async function fromFragment(fragment: string): Promise<TextFile> {
  const [, version = VERSION, payload = ""] = /^v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (version !== VERSION) throw new Error("This link was made by a newer lamket.");
  try {
    if (fragment.length > LONGEST_FRAGMENT) throw new TooLarge();
    const json = await inflated(fromBase64(payload), LARGEST_FILE);
    const file: unknown = JSON.parse(new TextDecoder().decode(json));
    if (isTextFile(file)) return { name: plainName(file.name), text: file.text };
  } catch (cause) {
    if (cause instanceof TooLarge) throw new Error("This link is too large to open.");
  }
  throw new Error("This link is damaged. It may have been cut short when it was copied.");
}
