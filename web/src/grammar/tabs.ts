// The views of a grammar and of an automaton. Each is a command of the workbench.

import type { Page } from "../compiler/protocol.ts";
import type { Context, Tab } from "../context.ts";
import { button, h, type Child, type Choices } from "../dom.ts";
import { newWork, shownFile, type Kind } from "../work/work.ts";
import { block } from "./blocks.ts";
import { commandTab, type Control } from "./command.ts";
import { practice } from "./practice.ts";
import { stepper } from "./stepper.ts";

function method(key: string, ...choices: Choices): Control {
  return { label: "Method", key, choices: choices.map(([name, label]) => [name.replace(/^(?!--)/, "--method="), label]) };
}

const LR: Choices = [["lalr1", "LALR(1)"], ["lr0", "LR(0)"], ["slr1", "SLR(1)"], ["lr1", "LR(1)"], ["lr2", "LR(2)"]];
const LL = ["ll1", "LL(1)"] as const;
const FINITE = method(
  "method",
  ["minimal", "Minimal DFA"],
  ["thompson", "Thompson's NFA"],
  ["subset", "DFA by subsets"],
  ["direct", "DFA by positions"],
  ["diagram", "Transition diagram"],
);
const STEPS: Control = { label: "Show the work", flag: "--steps" };
const INPUT: Control = { label: "Input", field: "input", flag: "--input", placeholder: "Type a text to try" };

function picturesFirst({ blocks }: Page): Child[] {
  return [...blocks.filter((it) => "svg" in it), ...blocks.filter((it) => !("svg" in it))].map(block);
}

/** The table with its rules and its conflicts, and then the states. With the work, all is in the order of doing it. */
function tableFirst({ blocks, table }: Page, { session }: Context): Child[] {
  const start = blocks.findLastIndex((it) => "grid" in it && it.grid.header.join() === table?.header.join());
  if (start < 3 || session.work.view["--steps"]) return blocks.map(block);
  const all = blocks.map(block);
  const part = (from: number, to: number) => h("div", {}, ...all.slice(from, to));
  return [h("div.beside", {}, part(start - 1, start + 1), part(0, 2)), ...all.slice(start + 1), ...all.slice(2, start - 1)];
}

/** For a result that is itself a grammar or a program. */
function editable(kind: Kind, suffix: string) {
  return ({ blocks }: Page, { session }: Context): Child[] => {
    const name = shownFile(session.work).name.replace(/\.[^.]*$/, "").slice(0, 80) + suffix;
    const text = blocks.flatMap((it) => ("lines" in it ? it.lines : [])).join("\n") + "\n";
    const work = newWork(kind, name, text);
    return [button(`Open it as a new ${kind}`, () => session.open(work)), ...blocks.map(block)];
  };
}

export const GRAMMAR_TABS: [Tab, ...Tab[]] = [
  commandTab({ id: "sets", label: "Sets", name: "sets", controls: [STEPS] }),
  commandTab({ id: "classes", label: "Classes", name: "classify", controls: [] }),
  commandTab({ id: "table", label: "Table", name: "table", controls: [method("method", ...LR, LL), STEPS], show: tableFirst }),
  commandTab({
    id: "automaton",
    label: "Automaton",
    name: "table",
    controls: [method("method", ...LR)],
    show: ({ automaton }) => [automaton && block(automaton)],
  }),
  commandTab({
    id: "parse",
    label: "Parse",
    name: "parse",
    controls: [method("method", ...LR, LL, ["descent", "Recursive descent"], ["--all", "Every parse tree"]), INPUT],
    show: ({ blocks, parse, table }, { session }) => {
      if (!parse) return blocks.map(block);
      return [stepper(parse, table, session), h("h2", {}, "The whole parse"), ...blocks.map(block)];
    },
  }),
  commandTab({
    id: "transform",
    label: "Transform",
    name: "transform",
    controls: [
      {
        label: "Change",
        key: "transformation",
        choices: [
          ["", "Remove left recursion, and factor"],
          ["--left-recursion", "Remove left recursion"],
          ["--factor", "Factor common prefixes"],
          ["--bnf", "Write EBNF as plain rules"],
          ["--lr1", "Turn LR(2) into LR(1)"],
        ],
      },
      STEPS,
    ],
    show: editable("grammar", "_new.y"),
  }),
  commandTab({ id: "attributes", label: "Attributes", name: "attributes", controls: [STEPS] }),
  commandTab({
    id: "evaluate",
    label: "Evaluate",
    name: "eval",
    controls: [
      method("evaluator", ["topological", "Topological"], ["descent", "Recursive descent"], LL, ["lr", "LR"]),
      INPUT,
      { label: "Tree", flag: "--tree" },
      { label: "Dependencies", flag: "--graph" },
      { label: "Nodes", flag: "--nodes" },
      STEPS,
    ],
  }),
  practice,
  commandTab({ id: "sentences", label: "Sentences", name: "sentences", controls: [] }),
  commandTab({ id: "generate", label: "In C", name: "generate", controls: [], show: editable("program", ".c") }),
];

export const AUTOMATON_TABS: [Tab, ...Tab[]] = [
  commandTab({ id: "automaton", label: "Automaton", name: "automaton", controls: [FINITE, STEPS], show: picturesFirst }),
  commandTab({ id: "scan", label: "Scan", name: "scan", controls: [FINITE, INPUT] }),
  commandTab({
    id: "compare",
    label: "Compare",
    name: "distinguish",
    controls: [{ label: "With", field: "other", flag: "--expression", placeholder: "Type another regular expression" }],
  }),
  practice,
];
