// A link holds a whole piece of work in its fragment, which a browser sends to no server.

import { MOST_CHARACTERS, Refusal, checked, parse, serialise, type Work } from "./work.ts";

const PREFIX = "#work=";

/** JSON may spend six bytes on a character. A link that unpacks to more is not unpacked further. */
const MOST_BYTES = 7 * MOST_CHARACTERS;

export async function linkTo(work: Work): Promise<string> {
  const stream = new Blob([serialise(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return new URL(PREFIX + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

export async function workIn(fragment: string): Promise<Work> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((size += chunk.length) > MOST_BYTES) next.error();
      else next.enqueue(chunk);
    },
  });
  try {
    // A mail program may have escaped some signs, or taken the sentence's last one for a part of the link.
    const packed = decodeURIComponent(fragment).slice(PREFIX.length).replace(/[.,;)>]$/, "");
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return checked(parse(await new Response(stream.pipeThrough(limit)).text()));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(size > MOST_BYTES ? "it is too large" : "it is damaged, or a part of it was not copied");
  }
}
