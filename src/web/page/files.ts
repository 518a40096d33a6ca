// Files to and from the user's disk.

import { make } from "./dom";
import type { TextFile } from "./protocol";

/** In bytes. The browser's storage holds about five times as much. */
export const LARGEST_FILE = 1_000_000;

/** A name that is one word to a command, and no flag. */
export function plainName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[-.]+/, "");
  return plain.slice(-80) || "script.lk";
}

export function download({ name, text }: TextFile): void {
  const link = make("a", "");
  link.download = name.replace(/^.*[/\\]/, "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Asks for a file, and gives nothing if the user cancels. */
export function choose(): Promise<File | undefined> {
  const input = make("input", "");
  input.type = "file";
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

export async function read(file: File): Promise<TextFile> {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than 1 MB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const decoded = (encoding: string) => new TextDecoder(encoding, { fatal: true }).decode(bytes);
  let text: string;
  try {
    text = decoded({ 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8");
  } catch {
    text = decoded("windows-1252");
  }
  if (text.includes("\0")) throw new Error(`${file.name} is not text.`);
  return { name: plainName(file.name), text };
}

export function isTextFile(it: unknown): it is TextFile {
  const { name, text } = Object(it);
  return typeof name === "string" && typeof text === "string";
}
