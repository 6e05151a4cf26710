// The WebAssembly bytes of GMP and MPFR, for the build.

import { init } from "gmp-wasm";

/** The package has no other way to give them out, which is why package.json pins its version. */
export async function gmpBytes(): Promise<Uint8Array> {
  const compile = WebAssembly.compile;
  let bytes: Uint8Array | undefined;
  WebAssembly.compile = (source) => {
    bytes = new Uint8Array(source as ArrayBuffer);
    return compile(source);
  };
  await init();
  WebAssembly.compile = compile;
  if (bytes === undefined) {
    throw new Error("gmp-wasm has compiled no module");
  }
  return bytes;
}
