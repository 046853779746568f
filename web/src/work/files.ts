// Files from the user's computer, and to it.

import type { Compiler } from "../compiler/compiler.ts";
import type { SourceFile } from "../compiler/protocol.ts";
import { h, notify } from "../dom.ts";
import { MOST_CHARACTERS, Refusal, TOO_LARGE, checked, type Kind, type Work } from "./work.ts";

export function chooseFiles(take: (files: File[]) => unknown): void {
  const chooser: HTMLInputElement = h("input", { type: "file", multiple: true });
  chooser.onchange = () => chooser.files?.length && take([...chooser.files]);
  chooser.click();
}

/** The compiler decodes them, as it would on the command line. */
export async function readFiles(files: File[], compiler: Compiler): Promise<SourceFile[]> {
  // No encoding takes more than three bytes for what counts as one character.
  if (files.reduce((sum, file) => sum + file.size, 0) > 3 * MOST_CHARACTERS) throw new Refusal(TOO_LARGE);
  const read = async (file: File) => {
    const bytes = await file.arrayBuffer().catch(() => Promise.reject(new Refusal(`${file.name} cannot be read`)));
    const decoded = await compiler.ask("decode", [...new Uint8Array(bytes)]);
    if ("refusal" in decoded) throw new Refusal(`${file.name}: ${decoded.refusal}`);
    if (!decoded.is_exact) notify(`${file.name} is not saved as UTF-8, so some of its letters show as “\ufffd”.`);
    return { name: file.name, text: decoded.text };
  };
  return Promise.all(files.map(read));
}

/** Beside `sum.c`, `sum.in` is its input and `sum.out` its expected output, as in `atomc test`. */
export function workOf(files: SourceFile[], otherwise: Kind): Work {
  const has = (pattern: RegExp) => files.some((file) => pattern.test(file.name));
  const kind = has(/\.[ch]$/i) ? "program" : has(/\.(g|g4|y|yy|e?bnf|grammar)$/i) ? "grammar" : otherwise;
  const source = files.find((file) => /\.c$/i.test(file.name));
  const beside = (extension: string) => files.find((file) => file.name === source?.name.replace(/c$/i, extension));
  const [input, expected] = [beside("in"), beside("out")];
  const rest = files.filter((file) => file !== input && file !== expected && file !== source);
  const fields = { input: input?.text ?? "", expected: expected?.text ?? "" };
  return checked({ kind, files: (source ? [source, ...rest] : rest) as Work["files"], fields, view: {} });
}

/** What `workOf` would open as this work again. */
export function filesOf({ files, fields }: Work): SourceFile[] {
  const source = files.find((file) => /\.c$/i.test(file.name));
  const beside = (extension: string, text = "") => {
    const name = source?.name.replace(/c$/i, extension);
    return name && text && !files.some((file) => file.name === name) ? [{ name, text }] : [];
  };
  return [...files, ...beside("in", fields.input), ...beside("out", fields.expected)];
}

export function saveFile({ name, text }: SourceFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs `action`. If that is refused, says so after `beginning`. */
export async function unlessRefused(beginning: string, action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notify(`${beginning}: ${error.message}. Your work is as it was.`);
  }
}
