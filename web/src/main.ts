// Puts the page together: the header, the editor with its problems, and one view beside them.

import { Cancelled, Compiler, Follower } from "./compiler/compiler.ts";
import type { Context, Replay, Tab, View } from "./context.ts";
import { button, fill, h, notices, notify, tabs } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { fileBar } from "./editor/file-bar.ts";
import { Problems } from "./editor/problems.ts";
import { AUTOMATON_TABS, GRAMMAR_TABS } from "./grammar/tabs.ts";
import { Header, firstExample, save } from "./header.ts";
import { phases } from "./program/phases.ts";
import { run } from "./program/run.ts";
import { step } from "./program/step.ts";
import { unlessRefused } from "./work/files.ts";
import { workIn } from "./work/link.ts";
import { Session } from "./work/session.ts";
import { project, shownFile, type Kind } from "./work/work.ts";

const TABS: Record<Kind, [Tab, ...Tab[]]> = {
  program: [run, step, phases],
  grammar: GRAMMAR_TABS,
  automaton: AUTOMATON_TABS,
};

const [checker, follower] = [new Follower(), new Follower()];
const compiler = new Compiler();
const session = new Session(firstExample("program"));
const editor = new Editor(session, compiler);
const problems = new Problems(session, editor, compiler);
const context: Context = { session, editor, problems, compiler, follower, start };
const header = new Header(context);
const [files, viewBar, viewPane] = [h("div.bar.files"), h("div.bar.views"), h("section.view", { role: "tabpanel" })];
const source = h("section.source", { ariaLabel: "Source" }, editor.view.dom, problems.element);
const main = h("main", {}, files, source, viewBar, viewPane);
const widen = button("⤢", () => (widen.ariaPressed = String(main.classList.toggle("wide"))), {
  className: "quiet widen",
  ariaLabel: "Hide the editor",
  title: "Hide the editor, or show it again",
  ariaPressed: "false",
});
let view: View | undefined;

function shownTab(): Tab {
  const all = TABS[session.work.kind];
  return all.find((tab) => tab.id === session.work.view.tab) ?? all[0];
}

function openView(): void {
  view?.close?.();
  follower.forget();
  editor.setMark(null);
  view = shownTab().open(context);
  viewPane.ariaLabel = shownTab().label;
  fill(viewPane, view.element);
  view.refresh?.();
}

function showTabs(): void {
  const choose = (id: string) => {
    session.setView("tab", id);
    openView();
    if (id === step.id) view?.start?.();
  };
  fill(viewBar, tabs("Views", TABS[session.work.kind].map((tab) => [tab.id, tab.label]), shownTab().id, choose), widen);
}

function showFiles(): void {
  const hadFocus = files.contains(document.activeElement);
  fill(files, ...fileBar(context));
  if (hadFocus) files.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
  document.title = `${shownFile(session.work).name} · atomc`;
}

function start(tab: string, replay?: Replay): void {
  if (tab !== shownTab().id) {
    session.setView("tab", tab);
    showTabs();
    openView();
  }
  view?.start?.(replay);
}

/** The problems of a grammar come from its view. */
async function check(): Promise<void> {
  if (session.work.kind !== "program") return checker.forget();
  problems.element.ariaBusy = "true";
  const found = await checker.ask("check", project(session.work));
  if (found) problems.show(found);
}

async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!fragment) return;
  // A reload must show the work as it has become, and not the link again.
  history.replaceState(null, "", location.pathname + location.search);
  await unlessRefused("The link cannot be opened", async () => session.open(await workIn(fragment)));
}

function apologise(error: unknown): void {
  if (error instanceof Cancelled) return;
  notify(`This is a fault in atomc, not in your work, and nothing is lost. Please report it with a link from “Share”. ${error}`);
}

session.onOpen = () => {
  view?.close?.();
  view = undefined;
  editor.reset();
  header.refresh();
  main.dataset.kind = session.work.kind;
  showTabs();
  openView();
  void check();
};
session.onEdit = () => {
  void check();
  view?.refresh?.();
};
session.onSync = () => {
  editor.show(shownFile(session.work).name);
  showFiles();
  openView();
  void check();
};
editor.onShow = () => {
  showFiles();
  problems.mark();
  view?.refresh?.();
};

addEventListener("error", (event) => event.error && apologise(event.error));
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  apologise(event.reason);
});
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || session.work.kind !== "program") return;
  event.preventDefault();
  start(shownTab() === step ? step.id : run.id);
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (!document.querySelector("dialog")) save(session.work);
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void header.openFiles([...event.dataTransfer.files]);
});

document.getElementById("page")?.replaceChildren(header.element, notices, main);
session.onOpen();
void openLink();
// A page from a file, or from a plain `http:` address, gets no service worker. It works without.
navigator.serviceWorker?.register("offline.js").catch(() => {});
