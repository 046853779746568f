// Holds one instance of the compiler. The first message is its module, and each later one a request.

import load, { Atomc } from "../../generated/atomc.js";
import type { Reply } from "./protocol.ts";

let instance: Promise<Atomc> | undefined;

async function answer(request: string): Promise<Reply> {
  try {
    return { answer: (await instance)?.answer(request) ?? "null" };
  } catch (error) {
    return { fault: error instanceof Error ? error.message : String(error) };
  }
}

onmessage = async ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data === "string") postMessage(await answer(data));
  else instance = load({ module_or_path: data }).then(() => Atomc.start());
};
