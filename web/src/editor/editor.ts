// The editor of one piece of work. It shows one file, and keeps the others' histories.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Compiler } from "../compiler/compiler.ts";
import type { Fix, Place, SourceFile } from "../compiler/protocol.ts";
import { notify } from "../dom.ts";
import type { Session } from "../work/session.ts";
import { MOST_CHARACTERS, TOO_LARGE, project, shownFile, size } from "../work/work.ts";
import { assistance, type Server } from "./assistance.ts";
import { isC, language } from "./languages.ts";
import { mark, setMark, type Mark } from "./marks.ts";

const BASICS: Extension = [
  lintGutter(),
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  history(),
  indentOnInput(),
  indentUnit.of("    "),
  bracketMatching(),
  closeBrackets(),
  mark,
  // The page takes Ctrl-Enter, to run the program.
  keymap.of([{ key: "Mod-Enter", run: () => true }, { key: "Tab", run: acceptCompletion }, indentWithTab]),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
];

export class Editor {
  readonly view = new EditorView();
  /** Hears where in the file the cursor or the mouse is. */
  onPoint?: (file: string, offset: number) => void;
  /** After another file has been brought up. */
  onShow = () => {};

  #name = "";
  #states = new Map<string, EditorState>();

  constructor(
    private readonly session: Session,
    private readonly compiler: Compiler,
  ) {}

  /** Forgets the histories, for another piece of work. */
  reset(): void {
    this.#states.clear();
    this.#name = "";
    this.show(shownFile(this.session.work).name);
  }

  /** Also takes in whatever has changed the file's text from outside. */
  show(name: string): void {
    const file = this.session.work.files.find((it) => it.name === name);
    if (!file || (name === this.#name && file.text === this.view.state.doc.toString())) return;
    this.#states.set(this.#name, this.view.state);
    const kept = this.#states.get(name);
    this.#name = name;
    this.session.setView("file", name);
    this.view.setState(kept?.doc.toString() === file.text ? kept : this.#stateOf(file));
    this.view.scrollDOM.scrollTo(0, 0);
    this.view.dispatch({ scrollIntoView: true });
    this.onShow();
  }

  setDiagnostics(diagnostics: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  setMark(mark: Mark | null, scrolls = true): void {
    if (mark?.kind === "fault") this.show(mark.place.file);
    const here = mark?.place.file === this.#name ? mark : null;
    const { doc } = this.view.state;
    const { from } = doc.lineAt(Math.min(here?.place.from ?? 0, doc.length));
    const scrolling = here && scrolls ? [EditorView.scrollIntoView(from, { yMargin: 48 })] : [];
    this.view.dispatch({ effects: [setMark.of(here), ...scrolling] });
  }

  goTo({ file, from }: Place): void {
    this.show(file);
    this.view.dispatch({ selection: { anchor: Math.min(from, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  apply({ edits }: Fix): void {
    for (const name of new Set(edits.map(([place]) => place.file))) {
      this.show(name);
      const changes = edits.filter(([{ file }]) => file === name).map(([{ from, to }, insert]) => ({ from, to, insert }));
      this.view.dispatch({ changes, selection: { anchor: changes[0]?.from ?? 0 }, scrollIntoView: true });
    }
    this.view.focus();
  }

  #stateOf({ name, text }: SourceFile): EditorState {
    const { session } = this;
    const server: Server = (method, position) => {
      const params = { textDocument: { uri: name }, position };
      return this.compiler.ask("editor", { project: project(session.work), method, params });
    };
    const listener = EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
      if (docChanged) session.edit((work) => (shownFile(work).text = state.doc.toString()));
      else if (selectionSet) this.onPoint?.(name, state.selection.main.head);
    });
    const mousemove = (event: MouseEvent, view: EditorView) => this.onPoint?.(name, view.posAtCoords(event, false));
    const extensions = [
      // It comes first, so that the other listeners find the edit in the work.
      listener,
      BASICS,
      language(session.work.kind, name),
      session.work.kind === "program" ? [] : EditorView.lineWrapping,
      session.work.kind === "program" && isC(name) ? assistance(server) : [],
      EditorState.changeFilter.of((change) => this.#hasRoomFor(change)),
      EditorView.contentAttributes.of({ "aria-label": `${name}. To leave the editor, press Escape and then Tab.` }),
      EditorView.domEventHandlers({ mousemove, drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ];
    return EditorState.create({ doc: text, extensions });
  }

  #hasRoomFor({ changes }: Transaction): boolean {
    const growth = changes.newLength - changes.length;
    const fits = growth <= 0 || size(this.session.work) + growth <= MOST_CHARACTERS;
    if (!fits) notify(`That text was not added: ${TOO_LARGE}.`);
    return fits;
  }
}
