// The student fills in a table, or writes an answer, and `atomc grammar check` judges it.

import type { Grid, Page } from "../compiler/protocol.ts";
import { fieldBox, type Context, type Tab, type View } from "../context.ts";
import { VERBATIM, button, fill, h, labelled, type Child } from "../dom.ts";
import { path } from "../shell.ts";
import { block, grid } from "./blocks.ts";
import { control, execute, flag, type Control } from "./command.ts";

/** No file of a piece of work can have this name. */
const ANSWER = "your/answer";

const TASK: Control = {
  label: "Fill in",
  key: "task",
  choices: [
    ["sets", "FIRST and FOLLOW"],
    ["ll1", "The LL(1) table"],
    ["lr0", "The LR(0) table"],
    ["slr1", "The SLR(1) table"],
    ["lalr1", "The LALR(1) table"],
    ["lr1", "The LR(1) table"],
    ["text", "An answer written as text"],
  ],
};

const HINTS: Record<string, string> = {
  sets: "Put spaces between the members. Write eps for ε, and $ for the end of the input.",
  ll1: "Write the number of a rule, or the rule itself. Put / between the rules of a conflict.",
  lr: "Write s5 to shift, r2 to reduce, acc to accept, and 3 for a goto. Your states may have other numbers than those in the picture.",
  text: "Sets, a table or the items of an LR automaton, as you would write them on paper. One example: FIRST(E) = { (, id }",
  automaton: "Write an automaton for the same language: a line such as “%final 2”, and one such as “0 a 1” for each edge.",
};

export const practice: Tab = { id: "practice", label: "Practice", open };

function open(context: Context): View {
  const { session } = context;
  const isGrammar = session.work.kind === "grammar";
  const [sheet, verdict] = [h("div"), h("div.verdict", { role: "status" })];
  const task = () => (isGrammar ? flag(TASK, context) : "automaton");
  const isWritten = () => ["text", "automaton"].includes(task());
  let answer = () => "";
  /** What the sheet was made from. It is not made again while it is being filled in. */
  let basis = "";

  async function refresh(): Promise<void> {
    verdict.classList.add("outdated");
    const wanted = JSON.stringify([task(), path(session.work), session.work.files]);
    if (wanted === basis) return;
    [basis, verdict.ariaBusy] = ["", "false"];
    const words = !isGrammar ? ["automaton"] : /^(l|slr)/.test(task()) ? ["table", `--method=${task()}`] : ["sets"];
    const result = await execute(context, sheet, [...words, path(session.work)]);
    if (!result) return;
    basis = wanted;
    verdict.replaceChildren();
    context.problems.show(result.problems);
    const hint = h("p.note", {}, HINTS[task()] ?? HINTS.lr);
    fill(sheet, ...(result.page ? [hint, ...(isWritten() ? written() : blank(result.page))] : result.errors));
  }

  function written(): Child[] {
    answer = () => session.work.fields.answer ?? "";
    const label = labelled("Your answer", fieldBox(session, "textarea", "answer"));
    label.classList.add("answer");
    return [label];
  }

  function blank(page: Page): Child[] {
    const table = task() === "sets" ? setsOf(page) : page.table;
    answer = () => "";
    if (!table) return [h("p", {}, "This table is too large to fill in.")];
    const field = (row: number, column: number) => `${task()}[${table.rows[row]?.[0]}, ${table.header[column]}]`;
    const value = (row: number, column: number) => session.work.fields[field(row, column)] ?? "";
    const cell = (row: number, column: number) => {
      const ariaLabel = `${table.rows[row]?.[0]}, ${table.header[column]}`;
      const box = h("input", { ...VERBATIM, ariaLabel, value: value(row, column), maxLength: 200, size: task() === "sets" ? 16 : 3 });
      box.oninput = () => session.setField(field(row, column), box.value);
      return box;
    };
    answer = () => {
      const rows = table.rows.map((cells, row) => cells.map((text, column) => (column > 0 ? value(row, column) : text)));
      return [table.header, ...rows].map((cells) => cells.map((it) => `"${it.replaceAll('"', '""')}"`).join("\t")).join("\n");
    };
    const rules = page.rules?.filter((it) => "grid" in it).map(block) ?? [];
    const automaton = page.automaton && h("details", {}, h("summary", {}, "Show the automaton"), block(page.automaton));
    return [h("div.beside", {}, grid(table, cell), ...rules), automaton];
  }

  async function check(): Promise<void> {
    if (sheet.ariaBusy === "true") return;
    const method = /^l(?!l1)|^slr/.test(task()) ? [`--method=${task()}`] : [];
    const words = ["check", ...method, path(session.work), ANSWER];
    const result = await execute(context, verdict, words, [{ name: ANSWER, text: answer() }]);
    if (!result) return;
    verdict.className = result.is_success ? "verdict right" : "verdict wrong";
    fill(verdict, ...result.errors, ...(result.page?.blocks.map(block) ?? []));
  }

  const bar = h("div.controls", {}, isGrammar && control(TASK, context, refresh), button("Check", check, { className: "main" }));
  return { element: h("div.column", {}, bar, h("div.document.scroll", {}, sheet), verdict), refresh };
}

/** The table of sets, without its column on ε. */
function setsOf({ blocks }: Page): Grid | undefined {
  const whole = blocks.find((it) => "grid" in it)?.grid;
  const without = (cells: string[]) => cells.filter((_, column) => whole?.header[column] !== "Nullable");
  return whole && { header: without(whole.header), rows: whole.rows.map(without), alerts: [] };
}
