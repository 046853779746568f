// What a program prints, and the line in which its input is typed.

import { VERBATIM, button, h } from "../dom.ts";

/** Of a longer output only the start and the end are shown, so that a flood cannot freeze the page. */
const SHOWN_START = 10_000;
const SHOWN_END = 40_000;

type Style = "output" | "errors" | "typed";
type Run = { style: Style; text: string };

export class Console {
  readonly #start = h("span");
  readonly #end = h("span");
  readonly #gap = h("span.gap", { hidden: true });
  readonly #line = h("textarea", { ...VERBATIM, rows: 1, ariaLabel: "Type the input", placeholder: "Type, then press Enter" });
  readonly #asking = h("span.asking", { hidden: true }, this.#line, button("End input", () => this.#give(null)));
  /** For what is said after the run. */
  readonly remarks = h("div.remarks");
  readonly element = h(
    "div.console.scroll",
    { tabIndex: 0, role: "region", ariaLabel: "Console" },
    h("pre.printed", {}, this.#start, this.#gap, this.#end),
    this.#asking,
    this.remarks,
  );

  #room = SHOWN_START;
  #runs: Run[] = [];
  #hidden = 0;
  #isDue = false;
  /** Lines that were typed before the program asked for them. */
  #ahead: (string | null)[] = [];
  #wake = () => {};

  constructor() {
    this.#line.onkeydown = (event) => {
      const isEnd = event.key === "d" && event.ctrlKey;
      if (event.isComposing || event.metaKey || (!isEnd && (event.key !== "Enter" || event.ctrlKey))) return;
      event.preventDefault();
      this.#give(isEnd ? this.#line.value || null : `${this.#line.value}\n`);
    };
  }

  clear(): void {
    [this.#room, this.#runs, this.#hidden] = [SHOWN_START, [], 0];
    this.#ahead = [];
    this.#start.replaceChildren();
    this.remarks.replaceChildren();
    this.stopAsking();
    this.paint();
  }

  print(style: Style, text: string): void {
    const early = text.slice(0, this.#room);
    this.#room -= early.length;
    if (early) this.#start.append(span({ style, text: early }));
    const [late, last] = [text.slice(early.length), this.#runs.at(-1)];
    if (last?.style === style) last.text += late;
    else if (late) this.#runs.push({ style, text: late });
    if (!this.#isDue) setTimeout(() => this.#isDue && this.paint(), this.#hidden > 0 ? 200 : 16);
    this.#isDue = true;
  }

  /** Gives a line with its line break, or null for the end of the input. */
  async ask(): Promise<string | null> {
    if (this.#ahead.length === 0) {
      this.#asking.hidden = false;
      this.paint();
      this.#line.focus();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const line = this.#ahead.shift() ?? null;
    this.print("typed", line ?? "");
    return line;
  }

  #give(line: string | null): void {
    this.#line.value = "";
    this.#ahead.push(line);
    this.#wake();
  }

  stopAsking(): void {
    if (this.#asking.contains(document.activeElement)) this.element.focus();
    this.#asking.hidden = true;
  }

  /** Shows all that has been printed. */
  paint(): void {
    let excess = this.#runs.reduce((sum, run) => sum + run.text.length, 0) - SHOWN_END;
    for (const run of this.#runs) {
      const cut = Math.max(0, Math.min(excess, run.text.length));
      [run.text, excess] = [run.text.slice(cut), excess - cut];
      this.#hidden += cut;
    }
    this.#runs = this.#runs.filter((run) => run.text);
    this.#end.replaceChildren(...this.#runs.map(span));
    this.#gap.hidden = this.#hidden === 0;
    this.#gap.textContent = this.#hidden ? `\n… ${this.#hidden.toLocaleString("en")} characters are not shown …\n` : "";
    this.#isDue = false;
    // To the end, but not past the first line of a report.
    this.element.scrollTop = this.remarks.offsetTop - 32;
  }
}

/** A control character shows as its picture, such as ␛. */
function span({ style, text }: Run): HTMLElement {
  const picture = (control: string) => String.fromCharCode(0x2400 + control.charCodeAt(0));
  return h(`span.${style}`, {}, text.replaceAll("\r\n", "\n").replace(/[^\t\n -\uffff]/g, picture));
}
