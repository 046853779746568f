// The compiler, in workers that can be ended at any moment. Starting one makes no request.

import { decompress } from "brotli/decompress";
import workerSource from "bundled:worker";
import { delay } from "../dom.ts";
import type { Answer, Question, Reply, Requests } from "./protocol.ts";

/** How long a question that no longer matters may keep a newer one waiting, in milliseconds. */
const PATIENCE = 300;

const workerAddress = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
let compiled: Promise<WebAssembly.Module> | undefined;

/** The page holds the module, compressed and in base 64. */
async function compile(): Promise<WebAssembly.Module> {
  const text = atob(document.getElementById("compiler")?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return WebAssembly.compile(decompress(bytes) as BufferSource);
}

/** The end of a question whose worker was ended. */
export class Cancelled extends Error {}

export class Compiler {
  #worker?: Worker;
  #waiting: { resolve: (answer: string) => void; reject: (error: Error) => void }[] = [];

  async ask<Kind extends keyof Requests>(kind: Kind, question: Question<Kind>): Promise<Answer<Kind>> {
    // Rust's strings cannot hold half of a surrogate pair.
    const request = JSON.stringify({ [kind]: question }, (_, it) => (typeof it === "string" ? it.toWellFormed() : it));
    const module = await (compiled ??= compile());
    (this.#worker ??= this.#start(module)).postMessage(request);
    return JSON.parse(await new Promise((resolve, reject) => this.#waiting.push({ resolve, reject })));
  }

  /** The next question starts a new worker. */
  end(reason: Error = new Cancelled()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#waiting.splice(0).forEach((it) => it.reject(reason));
  }

  #start(module: WebAssembly.Module): Worker {
    const worker = new Worker(workerAddress);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if ("fault" in data) this.end(new Error(data.fault));
      else this.#waiting.shift()?.resolve(data.answer);
    };
    worker.onerror = (event) => this.end(new Error(event.message));
    worker.postMessage(module);
    return worker;
  }
}

/** A compiler that follows the typing: only the newest question gets an answer. */
export class Follower {
  readonly compiler = new Compiler();
  #turn = 0;
  #busy?: Promise<unknown>;

  /** Gives `undefined` if a newer question has come. */
  async ask<Kind extends keyof Requests>(kind: Kind, question: Question<Kind>): Promise<Answer<Kind> | undefined> {
    const turn = ++this.#turn;
    if (this.#busy) {
      const isFree = await Promise.race([this.#busy.then(() => true), delay(PATIENCE)]);
      if (turn !== this.#turn) return;
      if (!isFree) this.compiler.end();
    }
    const asked = this.compiler.ask(kind, question);
    this.#busy = asked.catch(() => {});
    const answer = await asked;
    return turn === this.#turn ? answer : undefined;
  }

  /** No question so far gets an answer. */
  forget(): void {
    this.#turn++;
  }
}
