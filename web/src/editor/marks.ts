// Stretches of the source that another view points at.

import { StateEffect, StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Place } from "../compiler/protocol.ts";

/** `pointed` is the source of a phase's row, and `fault` the place of a run-time report. */
export type Mark = { kind: "pointed" | "fault"; place: Place };

export const setMark = StateEffect.define<Mark | null>();

/** An edit takes the mark away, since it no longer means anything. */
export const mark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, change) {
    const effect = change.effects.find((it) => it.is(setMark));
    if (effect) return effect.value ? decorations(effect.value, change.state) : Decoration.none;
    return change.docChanged ? Decoration.none : old;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorations({ kind, place }: Mark, { doc }: EditorState): DecorationSet {
  const [from, to] = [Math.min(place.from, doc.length), Math.min(place.to, doc.length)];
  const ranges = [Decoration.line({ class: `${kind}-line` }).range(doc.lineAt(from).from)];
  if (from < to) ranges.push(Decoration.mark({ class: kind }).range(from, to));
  return Decoration.set(ranges, true);
}
