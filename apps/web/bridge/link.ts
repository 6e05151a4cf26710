// Joins the kernel to the module that has GMP and MPFR. The build runs this too, to check that every
// import of the kernel is there.

export interface Modules {
  gmp: WebAssembly.Module;
  kernel: WebAssembly.Module;
}

interface Gmp {
  memory: WebAssembly.Memory;
  g_malloc(size: number): number;
  g_free(address: number): void;
  _initialize(): void;
}

interface Kernel {
  answer_request(address: number): number;
  _initialize(): void;
}

// The kernel's data starts here, and its stack follows. CMakeLists.txt has the same two figures.
const KERNEL_START = 1 << 20;
const KERNEL_END = 8 << 20;

// These read a double wrongly in that module: it finds 253 > 1e12. So they are never linked.
const BROKEN = /^__gmp[zq]_(cmp|cmpabs|set|init_set)_d$/;

/** The system calls that the two modules name. Neither has any file, and only the clock is used. */
function systemCalls(memory: () => DataView): WebAssembly.ModuleImports {
  const notSupported = () => 52; // WASI's ENOSYS
  return {
    clock_time_get(_clock: number, _precision: bigint, address: number) {
      memory().setBigUint64(address, BigInt(Math.round(performance.now() * 1e6)), true);
      return 0;
    },
    environ_sizes_get(count: number, size: number) {
      memory().setUint32(count, 0, true);
      memory().setUint32(size, 0, true);
      return 0;
    },
    environ_get: () => 0,
    fd_close: notSupported,
    fd_read: notSupported,
    fd_seek: notSupported,
    fd_write: notSupported,
    proc_exit() {
      throw new Error("the kernel has stopped, most likely for want of memory");
    },
  };
}

/** Returns a function from a request to its answer, both as JSON. */
export function link(
  modules: Modules,
  onProgress: (part: number) => void,
): (request: string) => string {
  const wasi_snapshot_preview1 = systemCalls(() => new DataView(gmp.memory.buffer));
  const own = { emscripten_notify_memory_growth: () => undefined, report_progress: onProgress };
  const exported = new WebAssembly.Instance(modules.gmp, { env: own, wasi_snapshot_preview1 })
    .exports;
  const gmp = exported as unknown as Gmp;
  gmp._initialize();
  if (gmp.g_malloc(KERNEL_END) > KERNEL_START) {
    throw new Error("GMP's own data reaches into the kernel's");
  }

  const env: WebAssembly.ModuleImports = { ...own };
  for (const { module, name } of WebAssembly.Module.imports(modules.kernel)) {
    const theirs = exported[name.replace(/^__gmp([zq])_/, "$1_").replace(/^mpfr_/, "r_")];
    if (module === "env" && theirs !== undefined && !BROKEN.test(name)) {
      env[name] = theirs;
    }
  }
  const instance = new WebAssembly.Instance(modules.kernel, { env, wasi_snapshot_preview1 });
  const kernel = instance.exports as unknown as Kernel;
  kernel._initialize();

  return (request) => {
    const bytes = new TextEncoder().encode(request + "\0");
    const address = gmp.g_malloc(bytes.length) >>> 0;
    new Uint8Array(gmp.memory.buffer).set(bytes, address);
    const start = kernel.answer_request(address) >>> 0;
    gmp.g_free(address);
    const memory = new Uint8Array(gmp.memory.buffer);
    return new TextDecoder().decode(memory.subarray(start, memory.indexOf(0, start)));
  };
}
