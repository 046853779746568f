// Colours and indentation. They only guess at the text; all that judges it is the compiler's.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Kind } from "../work/work.ts";

const rules = simpleMode({
  start: [
    { regex: /\/\/.*/, token: "comment" },
    { regex: /\/\*/, token: "comment", next: "comment" },
    { regex: /%%|%[a-z-]+|fragment\b|ε/, token: "keyword" },
    { regex: /->|→|::=|[:|;*+?]/, token: "type" },
    { regex: /\w+'*/, token: null },
    { regex: /'(?:[^\\']|\\.)*'|"(?:[^\\"]|\\.)*"|\[(?:[^\\\]]|\\.)*\]/, token: "string" },
  ],
  comment: [
    { regex: /.*?\*\//, token: "comment", next: "start" },
    { regex: /.*/, token: "comment" },
  ],
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: [tags.typeName, tags.meta], color: "var(--type)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.atom], color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
]);

const [cLanguage, rulesLanguage] = [StreamLanguage.define(c), StreamLanguage.define(rules)];

export function isC(name: string): boolean {
  return /\.[ch]$/i.test(name);
}

export function language(kind: Kind, name: string): Extension {
  if (kind === "program" && !isC(name)) return [];
  return [kind === "program" ? cLanguage : rulesLanguage, syntaxHighlighting(colours)];
}
