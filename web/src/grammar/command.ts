// A view that shows the result of one command of `atomc grammar`, and follows each edit.

import type { Page, Problem, SourceFile } from "../compiler/protocol.ts";
import { fieldBox, type Context, type Tab } from "../context.ts";
import { checkbox, fill, h, labelled, report, select, type Child, type Choices } from "../dom.ts";
import { commandLine, path } from "../shell.ts";
import { block } from "./blocks.ts";

/** Each gives the command one flag. A choice's value is its flag. */
export type Control =
  | { label: string; key: string; choices: Choices }
  | { label: string; flag: string }
  | { label: string; field: string; flag: string; placeholder: string };

export interface Command {
  id: string;
  label: string;
  name: string;
  controls: Control[];
  /** By default, all the blocks. */
  show?(page: Page, context: Context): Child[];
}

export function commandTab({ id, label, name, controls, show }: Command): Tab {
  return {
    id,
    label,
    open(context) {
      const result = h("div.document.scroll", { tabIndex: 0, role: "region", ariaLabel: "Result" });
      const line = h("code.command");
      const refresh = async () => {
        const words = [name, ...controls.map((it) => flag(it, context)).filter(Boolean), path(context.session.work)];
        fill(line, commandLine(["grammar", ...words]));
        const answer = await execute(context, result, words);
        if (!answer) return;
        const isInFile = ({ place }: Problem) => context.session.work.files.some((it) => it.name === place?.file);
        const empty = controls.filter((it) => "field" in it).find((it) => !context.session.work.fields[it.field]);
        // A box that is still empty is no mistake.
        if (empty && !answer.page && !answer.problems.some(isInFile)) {
          context.problems.show([]);
          return fill(result, h("p.note", {}, `${empty.placeholder} in the box above.`));
        }
        context.problems.show(answer.problems);
        const shown = answer.page && (show?.(answer.page, context) ?? answer.page.blocks.map(block));
        fill(result, ...answer.errors, ...(shown ?? []));
      };
      const bar = controls.length > 0 && h("div.controls", {}, ...controls.map((it) => control(it, context, refresh)));
      return { element: h("div.column", {}, bar, result, line), refresh };
    },
  };
}

/** Gives `undefined` if a newer command has come. Meanwhile `busy` says that it is waiting. */
export async function execute(context: Context, busy: HTMLElement, words: string[], more: SourceFile[] = []) {
  busy.ariaBusy = "true";
  const answer = await context.follower.ask("grammar", { files: [...context.session.work.files, ...more], words });
  if (!answer) return;
  busy.ariaBusy = "false";
  const page: Page | null = JSON.parse(answer.page ?? "null");
  const errors = answer.problems.filter((it) => it.is_error).map((it) => report(it.text));
  return { ...answer, page, errors };
}

export function flag(it: Control, { session: { work } }: Context): string {
  if ("choices" in it) return (it.choices.find(([value]) => value === work.view[it.key]) ?? it.choices[0])?.[0] ?? "";
  if ("field" in it) return `${it.flag}=${work.fields[it.field] ?? ""}`;
  return work.view[it.flag] ? it.flag : "";
}

export function control(it: Control, context: Context, changed: () => unknown): HTMLElement {
  const choose = (key: string, value: string) => {
    context.session.setView(key, value);
    changed();
  };
  if ("choices" in it) return labelled(it.label, select(it.choices, flag(it, context), (value) => choose(it.key, value)));
  if (!("field" in it)) return checkbox(it.label, flag(it, context) !== "", (on) => choose(it.flag, on ? "yes" : ""));
  const box = fieldBox(context.session, "textarea", it.field, it.placeholder);
  box.classList.add("line");
  return labelled(it.label, box);
}
