// Base 64, and deflate with its checksum.

type Bytes = Uint8Array<ArrayBuffer>;

export class TooLarge extends Error {}

/** Reads the usual alphabet and that for URLs. */
export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function toBase64Url(bytes: Bytes): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function deflated(bytes: Bytes): Promise<Bytes> {
  return through(bytes, new CompressionStream("deflate"), Number.POSITIVE_INFINITY);
}

export function inflated(bytes: Bytes, most: number): Promise<Bytes> {
  return through(bytes, new DecompressionStream("deflate"), most);
}

async function through(bytes: Bytes, codec: GenericTransformStream, most: number): Promise<Bytes> {
  const reader = new Blob([bytes]).stream().pipeThrough<Bytes>(codec).getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > most) {
      await reader.cancel();
      throw new TooLarge();
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
