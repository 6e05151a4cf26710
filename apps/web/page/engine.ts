// Runs the kernel in a worker, so that the page never waits for it.

import type { Modules } from "../bridge/link";
import { element } from "./dom";
import type { Answers, Fields, FromWorker } from "./messages";

/** The build puts worker.ts here. */
declare const WORKER_SOURCE: string;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

async function compiled(id: string): Promise<WebAssembly.Module> {
  const packed = Uint8Array.from(atob(element(id).textContent ?? ""), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

export async function loadModules(): Promise<Modules> {
  const [gmp, kernel] = await Promise.all([compiled("gmp-module"), compiled("kernel-module")]);
  return { gmp, kernel };
}

/** A request ends with this when the user stops it, or when a newer one replaces it. */
export class Stopped extends Error {}

interface Job {
  request: string;
  resolve(answer: unknown): void;
  reject(error: Error): void;
  onProgress?(part: number): void;
}

/** Does one request at a time, and only the newest counts. */
export class Engine {
  /** An outdated request gets this many milliseconds to end, since a new worker starts cold. */
  private static readonly patience = 250;

  private worker?: Worker;
  private running?: Job;
  private waiting?: Job;
  private timer = 0;

  constructor(private readonly modules: Modules) {}

  ask<Kind extends keyof Answers>(
    kind: Kind,
    fields: Fields,
    onProgress?: (part: number) => void,
  ): Promise<Answers[Kind]> {
    return new Promise((resolve, reject) => {
      const isFirstToWait = this.waiting === undefined;
      this.waiting?.reject(new Stopped());
      this.waiting = { request: JSON.stringify({ kind, ...fields }), resolve, reject, onProgress };
      if (this.running === undefined) {
        this.startNext();
      } else if (isFirstToWait) {
        this.timer = window.setTimeout(() => this.abandon(new Stopped()), Engine.patience);
      }
    });
  }

  stop(): void {
    this.waiting?.reject(new Stopped());
    this.waiting = undefined;
    if (this.running !== undefined) {
      this.abandon(new Stopped());
    }
  }

  private abandon(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.running?.reject(reason);
    this.startNext();
  }

  private startNext(): void {
    clearTimeout(this.timer);
    [this.running, this.waiting] = [this.waiting, undefined];
    if (this.running !== undefined) {
      (this.worker ??= this.newWorker()).postMessage(this.running.request);
    }
  }

  private newWorker(): Worker {
    const worker = new Worker(workerAddress);
    worker.postMessage(this.modules);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) {
        return;
      }
      if ("progress" in data) {
        this.running?.onProgress?.(data.progress);
      } else if ("crash" in data) {
        this.abandon(new Error(data.crash));
      } else {
        const answer: { error?: string } = JSON.parse(data.answer);
        if (answer.error === undefined) {
          this.running?.resolve(answer);
        } else {
          this.running?.reject(new Error(answer.error));
        }
        this.startNext();
      }
    };
    return worker;
  }
}
