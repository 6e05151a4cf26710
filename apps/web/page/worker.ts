// The kernel's thread. Its first message has the modules, and each later one is a request.

import { link, type Modules } from "../bridge/link";
import type { FromWorker } from "./messages";

const send = (message: FromWorker) => postMessage(message);
let answer: (request: string) => string;

function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : "the kernel has stopped";
  // Each browser has its own words for a full stack.
  return /stack|recursion/.test(message)
    ? "the nesting exceeds the limit of this browser"
    : message;
}

onmessage = ({ data }: MessageEvent<Modules | string>) => {
  try {
    if (typeof data === "string") {
      send({ answer: answer(data) });
    } else {
      answer = link(data, (progress) => send({ progress }));
    }
  } catch (error) {
    send({ crash: causeOf(error) });
  }
};
