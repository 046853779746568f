// The dialog behind “?”: the keys, the notations, the colours and the licences.

import { dialog, h, labelled, select, type Choices } from "./dom.ts";

const KEYS: Choices = [
  ["Ctrl-Enter", "Run the program"],
  ["Escape, then Tab", "Leave the editor"],
  ["Ctrl-Space", "Complete a name"],
  ["F8", "Go to the next problem"],
  ["Ctrl-F", "Find and replace"],
  ["Ctrl-S", "Save the files"],
  ["Ctrl-D", "End the input, in the console"],
];

const NOTATIONS: Choices = [
  ["E -> E + T | T", "Rules of a grammar. A name without rules is a terminal. A file with %% is read as bison does"],
  ["R -> a R | eps", "The empty string is eps or ε"],
  ["%left + -", "Precedence"],
  ["%token n /[0-9]+/", "The pattern of a token"],
  ["T -> n { T.v = n.lex }", "An equation of an attribute grammar"],
  ["(a|b)*c+d?[0-9]", "A regular expression"],
  ["NUMBER: [0-9]+", "The definition of a token, for a scanner"],
  ["%final 1", "Starts an automaton, which then has a line such as “0 a 1” for each edge"],
];

const COLOURS: Choices = [["", "As on this device"], ["light", "Light"], ["dark", "Dark"]];

export function help(): void {
  const list = (rows: Choices) => h("dl", {}, ...rows.flatMap(([code, meaning]) => [h("dt", {}, h("kbd", {}, code)), h("dd", {}, meaning)]));
  const { style } = document.documentElement;
  dialog(
    "atomc in the browser",
    h("p", {}, "Write and run C, step through it, see each phase of the compiler, and work with grammars and automata."),
    h("p", {}, "All of it happens in this page, also without a network. Your work is sent nowhere."),
    labelled("Colours", select(COLOURS, style.colorScheme, (scheme) => (style.colorScheme = scheme))),
    h("h3", {}, "Keys"),
    list(KEYS),
    h("p.note", {}, "On a Mac, ⌘ stands for Ctrl in Ctrl-Enter, Ctrl-F and Ctrl-S."),
    h("details", {}, h("summary", {}, "How to write grammars and automata"), list(NOTATIONS)),
    h("details", {}, h("summary", {}, "Licences"), h("pre", {}, document.getElementById("licences")?.textContent)),
  );
}
