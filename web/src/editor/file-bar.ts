// The row above the editor: a tab for each file, and the edition of the language.

import type { Context } from "../context.ts";
import type { SourceFile } from "../compiler/protocol.ts";
import { VERBATIM, button, dialog, fill, h, labelled, select, tabs, type Child } from "../dom.ts";
import { chooseFiles, readFiles, unlessRefused } from "../work/files.ts";
import { Refusal, checked, shownFile, type Work } from "../work/work.ts";

const EDITIONS = [
  ["", "C and AtomC"],
  ["atomc-classic", "AtomC classic"],
  ["atomc-2022", "AtomC 2022"],
  ["atomc-2023", "AtomC 2023"],
  ["atomc-2026", "AtomC 2026"],
  ["c89", "C89"],
  ["c99", "C99"],
  ["c11", "C11"],
  ["c17", "C17"],
  ["c23", "C23"],
] as const;

export function fileBar(context: Context): Child[] {
  const { session, editor } = context;
  const { files, fields, kind } = session.work;
  const names = files.map(({ name }) => [name, name] as const);
  // A link may name any edition that `--std` takes.
  const chosen = fields.edition ?? "";
  const choices = EDITIONS.some(([name]) => name === chosen) ? EDITIONS : [...EDITIONS, [chosen, chosen.slice(0, 20)] as const];
  const edition = select(choices, chosen, (value) => session.setField("edition", value));
  edition.ariaLabel = "Edition";
  return [
    tabs("Files", names, shownFile(session.work).name, (name) => editor.show(name)),
    button("+", () => addFile(context), { className: "quiet", ariaLabel: "Add a file", title: "Add a file" }),
    button("⋯", () => changeFile(context), { className: "quiet", ariaLabel: "Rename or remove", title: "Rename or remove" }),
    h("span.gap"),
    kind === "program" && edition,
  ];
}

function setFiles({ session, editor }: Context, files: SourceFile[], shown?: SourceFile): void {
  const changed = checked({ ...session.work, files: files as Work["files"] });
  session.edit((work) => (work.files = changed.files));
  editor.show((shown ?? changed.files[0]).name);
}

function addFile(context: Context): void {
  const add = (added: SourceFile[]) => setFiles(context, [...context.session.work.files, ...added], added[0]);
  const take = (files: File[]) => {
    box.close();
    return unlessRefused("Nothing was added", async () => add(await readFiles(files, context.compiler)));
  };
  const box = askName("Add a file", "", (name) => add([{ name, text: "" }]), [
    button("From this computer…", () => chooseFiles(take)),
  ]);
}

function changeFile(context: Context): void {
  const { name: old } = shownFile(context.session.work);
  const rename = (name: string) => {
    const files = context.session.work.files.map((file) => (file.name === old ? { ...file, name } : file));
    setFiles(context, files, { name, text: "" });
  };
  const remove = () => {
    if (!confirm(`Remove ${old}? This cannot be undone.`)) return;
    setFiles(context, context.session.work.files.filter((file) => file.name !== old));
    box.close();
  };
  const box = askName(`Rename ${old}`, old, rename, [
    button("Remove this file", remove, { disabled: context.session.work.files.length === 1 }),
  ]);
}

function askName(title: string, value: string, take: (name: string) => void, others: Child[]): HTMLDialogElement {
  const name = h("input", { ...VERBATIM, value, required: true, autofocus: true, placeholder: "list.h" });
  const complaint = h("p.wrong", { role: "alert" });
  const onsubmit = (event: Event) => {
    event.preventDefault();
    try {
      take(name.value.trim());
      box.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(complaint, `That cannot be: ${error.message}.`);
    }
  };
  const form = h("form.controls", { onsubmit }, labelled("Name", name), h("button.main", {}, "OK"));
  const box = dialog(title, form, complaint, h("div.controls", {}, ...others));
  return box;
}
