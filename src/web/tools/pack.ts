// Makes one HTML file of the page, its worker, its fonts and the module that src/web/build has made.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";
import subsetFont from "subset-font";

const OUT = "../../target/web";
const GLUE = "../../target/wasm/glue";
const STIX = "node_modules/@fontsource/stix-two";

/** Family, style and file. */
const FONTS = [
  ["lamket math", "normal", `${STIX}-math/files/stix-two-math-latin-400-normal.woff2`],
  ["lamket math", "italic", `${STIX}-text/files/stix-two-text-latin-400-italic.woff2`],
  ["lamket symbols", "normal", "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf"],
  ["lamket mono", "normal", "node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf"],
] as const;
const LICENCES = [
  "../../LICENSE-MIT",
  `${STIX}-math/LICENSE`,
  "node_modules/dejavu-fonts-ttf/LICENSE",
];

function read(path: string): string {
  return readFileSync(path, "utf8");
}

function bundled(entry: string, options: BuildOptions = {}): string {
  const { outputFiles } = buildSync({
    ...options,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    charset: "utf8",
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

/** Latin, Greek, the lines of boxes, and every character that lamket's own sources write. */
function characters(): string {
  const ranges = [
    [0x20, 0x17f],
    [0x391, 0x3c9],
    [0x2070, 0x209c],
    [0x2500, 0x259f],
  ] as const;
  const letters = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at)),
  );
  const sources = ["..", "../../prelude", "../../docs/tutorial"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(rs|lk|lesson|html|css)$/.test(name) && !/node_modules|tests/.test(name))
      .map((name) => read(`${folder}/${name}`)),
  );
  return [...new Set(letters.join("") + sources.join(""))].sort().join("");
}

async function fontFaces(): Promise<string> {
  const wanted = characters();
  let faces = "";
  for (const [family, style, path] of FONTS) {
    // A mathematical font's radical is made to stand over its operand, and here it stands before it.
    const own = family === "lamket math" ? wanted.replace("√", "") : wanted;
    const font = await subsetFont(readFileSync(path), own, { targetFormat: "woff2" });
    const source = `url(data:font/woff2;base64,${font.toString("base64")})`;
    faces += `@font-face{font-family:"${family}";font-style:${style};src:${source}}\n`;
  }
  return faces;
}

const worker = bundled("page/worker.ts", { alias: { lamket: `${GLUE}/lamket.js` } });
const scripts = [
  read("../render/export/page.js"),
  bundled("page/main.ts", { define: { WORKER: JSON.stringify(worker) } }),
];
const digest = (script: string) => createHash("sha256").update(script).digest("base64");
// The browser itself then refuses any other script, and every request.
const policy = [
  "default-src 'none'",
  `script-src 'wasm-unsafe-eval' ${scripts.map((it) => `'sha256-${digest(it)}'`).join(" ")}`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "font-src data:",
  "img-src data:",
];
const module = deflateSync(readFileSync(`${GLUE}/lamket_bg.wasm`), { level: 9 });
const head = [
  `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
  `<style>\n${await fontFaces()}${bundled("page/style.css")}</style>`,
];
const tail = [
  `<script id="module" type="application/octet-stream">${module.toString("base64")}</script>`,
  ...scripts.map((script) => `<script>${script}</script>`),
  `<script type="text/plain">\nThe licences of lamket and of its fonts:\n\n${LICENCES.map(read).join("\n")}</script>`,
];
const page = read("page/index.html")
  .replace("<!-- head -->", () => head.join("\n"))
  .replace("<!-- scripts -->", () => tail.join("\n"));
writeFileSync(`${OUT}/index.html`, page);
console.log(`target/web/index.html: ${Buffer.byteLength(page)} bytes`);
