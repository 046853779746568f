// Hovers, completions and the parameters of a call, from the language server.

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { StateEffect, StateField, type EditorState, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, showTooltip, type Tooltip } from "@codemirror/view";
import { Cancelled } from "../compiler/compiler.ts";
import { h } from "../dom.ts";

/** Asks about a position in the file that is shown. */
export type Server = (method: string, position: { line: number; character: number }) => Promise<unknown>;

interface Answers {
  hover: { contents: { value: string } };
  completion: { label: string; kind: number; detail?: string; documentation?: string }[];
  signatureHelp: { signatures: { label: string; parameters: { label: string | [number, number] }[] }[]; activeParameter: number };
}

/** The protocol's numbers for the kinds of completion. */
const KINDS: Record<number, string> = { 3: "function", 5: "property", 6: "variable", 7: "type", 14: "keyword" };

const setSignature = StateEffect.define<Tooltip | null>();
const signature = StateField.define<Tooltip | null>({
  create: () => null,
  update: (old, change) => {
    const moved = old && { ...old, pos: change.changes.mapPos(old.pos) };
    const effect = change.effects.find((it) => it.is(setSignature));
    return effect ? effect.value : change.selection && !change.docChanged ? null : moved;
  },
  provide: (field) => showTooltip.from(field),
});

export function assistance(server: Server): Extension {
  async function ask<Method extends keyof Answers>(method: Method, state: EditorState, offset: number) {
    const line = state.doc.lineAt(offset);
    const asked = server(`textDocument/${method}`, { line: line.number - 1, character: offset - line.from });
    return (await asked.catch((error) => (error instanceof Cancelled ? null : Promise.reject(error)))) as
      | Answers[Method]
      | null;
  }

  async function hover(view: EditorView, pos: number): Promise<Tooltip | null> {
    const text = (await ask("hover", view.state, pos))?.contents.value.trim();
    return text ? { pos, above: true, create: () => ({ dom: h("pre.hint", {}, text) }) } : null;
  }

  async function complete(context: CompletionContext) {
    const word = context.matchBefore(/[A-Za-z_]\w*/);
    if (!word && !context.explicit && !context.matchBefore(/\.|->/)) return null;
    const items = (await ask("completion", context.state, context.pos)) ?? [];
    const options = items.map(({ label, kind, detail, documentation }) => {
      return { label, detail, info: documentation, type: KINDS[kind] ?? "constant" };
    });
    return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ };
  }

  async function showSignature(view: EditorView): Promise<void> {
    const { state } = view;
    const pos = state.selection.main.head;
    const help = await ask("signatureHelp", state, pos);
    if (view.state.doc !== state.doc) return;
    const label = help?.signatures[0]?.label ?? "";
    const active = help?.signatures[0]?.parameters[help.activeParameter]?.label ?? "";
    const [from, to] = typeof active === "string" ? [label.indexOf(active), label.indexOf(active) + active.length] : active;
    const create = () => ({ dom: h("pre.hint", {}, label.slice(0, from), h("b", {}, label.slice(from, to)), label.slice(to)) });
    view.dispatch({ effects: setSignature.of(label ? { pos, above: true, create } : null) });
  }

  const afterTyping = EditorView.updateListener.of(({ view, state, docChanged }) => {
    const { head } = state.selection.main;
    const isWanted = state.field(signature) || /[(,]/.test(state.sliceDoc(Math.max(0, head - 1), head));
    if (docChanged && view.hasFocus && isWanted) void showSignature(view);
  });
  return [hoverTooltip(hover, { hideOnChange: true }), autocompletion({ override: [complete] }), signature, afterTyping];
}
