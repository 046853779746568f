// The top of the page: the kinds of work, the examples, and the ways in and out.

import samples from "bundled:samples";
import type { SourceFile } from "./compiler/protocol.ts";
import type { Context } from "./context.ts";
import { button, dialog, fill, h } from "./dom.ts";
import { help } from "./help.ts";
import { chooseFiles, filesOf, readFiles, saveFile, unlessRefused, workOf } from "./work/files.ts";
import { linkTo } from "./work/link.ts";
import { allStored, type Session, type Stored } from "./work/session.ts";
import { KINDS, newWork, type Kind, type Work } from "./work/work.ts";

const LABELS: Record<Kind, string> = { program: "Program", grammar: "Grammar", automaton: "Automaton" };

const BLANKS: Record<Kind, Work> = {
  program: newWork("program", "main.c", "#include <stdio.h>\n\nint main(void)\n{\n    \n    return 0;\n}\n"),
  grammar: newWork("grammar", "grammar.g", "S -> a S b | ε\n"),
  automaton: newWork("automaton", "expression.txt", "a*b\n"),
};

/** Mail and chat programs may cut a longer link. */
const LONG_LINK = 8000;

export function firstExample(kind: Kind): Work {
  return samples.flatMap((group) => group.works).find((work) => work.kind === kind) ?? BLANKS[kind];
}

export class Header {
  readonly element: HTMLElement;
  readonly #kinds: HTMLButtonElement[];
  /** What was shown last of each kind. */
  readonly #last = new Map<Kind, { work: Work; key?: string }>();

  constructor(private readonly context: Context) {
    const { session } = context;
    this.#kinds = KINDS.map((kind) => button(LABELS[kind], () => this.#switchTo(kind), { value: kind }));
    this.element = h(
      "header.top",
      {},
      h("h1", {}, "atomc"),
      h("nav.segments", { ariaLabel: "Kind of work" }, ...this.#kinds),
      h(
        "div.tools",
        {},
        examples(session),
        button("My work", () => myWork(session)),
        button("Open", () => chooseFiles((files) => this.openFiles(files)), { title: "Open files from this computer" }),
        button("Save", () => save(session.work), { title: "Save the files on this computer" }),
        button("Share", () => share(session.work), { title: "Make a link to this work" }),
        button("?", help, { ariaLabel: "Help", title: "Help" }),
      ),
    );
  }

  refresh(): void {
    this.#kinds.forEach((it) => (it.ariaPressed = String(it.value === this.context.session.work.kind)));
  }

  openFiles(files: File[]): Promise<void> {
    const { session, compiler } = this.context;
    return unlessRefused("Nothing was opened", async () => {
      if (session.open(workOf(await readFiles(files, compiler), session.work.kind))) session.edit();
    });
  }

  #switchTo(kind: Kind): void {
    const { session } = this.context;
    if (kind === session.work.kind) return;
    this.#last.set(session.work.kind, { work: session.work, key: session.key });
    const last = this.#last.get(kind);
    const stored = allStored().find((it) => (last ? it.key === last.key : it.work?.kind === kind));
    const work = stored?.work ?? last?.work ?? firstExample(kind);
    session.open({ ...work, view: last?.work.view ?? work.view }, stored?.work && stored.key);
  }
}

function examples(session: Session): HTMLElement {
  const groups = samples.map(({ title, works }) =>
    h("optgroup", { label: title }, ...works.map((work) => h("option", {}, work.files[0].name))),
  );
  const menu = h("select", { ariaLabel: "Examples" }, h("option", {}, "Examples"), ...groups);
  menu.onchange = () => {
    const work = samples.flatMap((group) => group.works)[menu.selectedIndex - 1];
    if (work) session.open(work);
    if (document.activeElement !== menu) menu.selectedIndex = 0;
  };
  // Until then the arrow keys go on from the example that is shown.
  menu.onblur = () => (menu.selectedIndex = 0);
  return menu;
}

function myWork(session: Session): void {
  const open = (work: Work, key?: string) => session.open(work, key) && box.close();
  const item = ({ key, work, changed }: Stored) => {
    const name = work?.files.map((file) => file.name).join(", ") ?? "Work that this version of atomc cannot read";
    const remove = () => {
      if (!confirm(`Delete ${name} from this browser? This cannot be undone.`)) return;
      session.remove(key);
      row.remove();
    };
    // Another tab may have changed it since the list was made.
    const onclick = () => allStored().forEach((it) => it.key === key && it.work && open(it.work, key));
    const when = new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const firstLine = work?.files[0].text.trimStart().split("\n", 1)[0];
    const opener = h("button.quiet", { onclick, disabled: !work }, h("b", {}, name), h("small", {}, `${when} · ${firstLine ?? ""}`));
    const row: HTMLElement = h("li", {}, opener, button("Delete", remove, { ariaLabel: `Delete ${name}` }));
    return row;
  };
  const stored = allStored();
  const box: HTMLDialogElement = dialog(
    "My work",
    h("div.controls", {}, ...KINDS.map((kind) => button(`New ${kind}`, () => open(BLANKS[kind])))),
    h("ul.stored", {}, ...stored.map(item)),
    h("p.note", {}, "Whatever you edit is kept here, in this browser only. To keep it for long, save the files too."),
  );
}

/** Each file has its button, since a browser may drop downloads that come together. */
export function save(work: Work): void {
  const files = filesOf(work);
  if (files.length === 1) return saveFile(work.files[0]);
  const item = (file: SourceFile) => {
    const saver = button("Save", () => {
      saveFile(file);
      fill(saver, "✓ Saved");
    }, { ariaLabel: `Save ${file.name}` });
    return h("li", {}, h("b", {}, file.name), saver);
  };
  dialog("Save", h("ul.stored", {}, ...files.map(item)), h("p.note", {}, "To get this work back, choose all its files under “Open”."));
}

async function share(work: Work): Promise<void> {
  const link = await linkTo(work);
  const text = h("input", { value: link, readOnly: true, ariaLabel: "Link", onfocus: () => text.select() });
  const copy = button("Copy", async () => {
    text.select();
    const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    fill(copy, isCopied ? "Copied" : "Press Ctrl-C");
  }, { className: "main", autofocus: true });
  dialog(
    "Share",
    h("div.controls", {}, text, copy),
    h("p.note", {}, "The link itself holds the files, the input and this view, as they are now. No server has a copy."),
    link.length > LONG_LINK && h("p.wrong", {}, `It has ${link.length} characters. Some programs cut so long a link.`),
    location.protocol === "file:" && h("p.wrong", {}, "This page is a file on your computer, so the link works only here."),
  );
}
