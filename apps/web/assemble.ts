// Puts the page, its scripts and the two WebAssembly modules into one HTML file.
// Usage: node assemble.cjs KERNEL.wasm OUTPUT.html, from this directory.

import { buildSync } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { gmpBytes } from "./bridge/gmp_module";
import { link } from "./bridge/link";

const MOST_BYTES = 5_000_000;

function bundled(entry: string, define: Record<string, string> = {}): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2020",
    write: false,
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

async function assemble(kernelPath: string, outputPath: string): Promise<void> {
  const [gmp, kernel] = [await gmpBytes(), readFileSync(kernelPath)];
  link(
    { gmp: await WebAssembly.compile(gmp), kernel: await WebAssembly.compile(kernel) },
    () => undefined,
  );

  const script = bundled("page/main.ts", {
    WORKER_SOURCE: JSON.stringify(bundled("page/worker.ts")),
  });
  const packed = (bytes: Uint8Array) => gzipSync(bytes, { level: 9 }).toString("base64");
  const text = (path: string) =>
    readFileSync(path, "utf8").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const parts: Record<string, string> = {
    script,
    scriptHash: createHash("sha256").update(script).digest("base64"),
    style: bundled("page/style.css"),
    gmp: packed(gmp),
    kernel: packed(kernel),
    lesserLicence: text("node_modules/gmp-wasm/LICENSE"),
    generalLicence: text("/usr/share/common-licenses/GPL-3"),
  };
  const page = readFileSync("page/index.html", "utf8").replace(
    /\{\{(\w+)\}\}/g,
    (_, name: string) => parts[name],
  );
  if (Buffer.byteLength(page) > MOST_BYTES) {
    throw new Error(`the explorer has grown beyond ${MOST_BYTES} bytes`);
  }
  writeFileSync(outputPath, page);
}

void assemble(process.argv[2], process.argv[3]);
