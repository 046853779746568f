// The workbench's headings, tables and pictures, as elements.

import type { Block, Grid } from "../compiler/protocol.ts";
import { h } from "../dom.ts";
import { prose } from "../editor/problems.ts";

/** A browser needs seconds to lay out more. */
const MOST_CELLS = 30_000;
const MOST_LINES = 10_000;

export function block(it: Block): HTMLElement {
  if ("heading" in it) return h("h2", {}, it.heading);
  if ("paragraph" in it) return h("p", {}, ...prose(it.paragraph));
  if ("lines" in it) return h("div", {}, h("pre", {}, it.lines.slice(0, MOST_LINES).join("\n")), rest(it.lines, MOST_LINES));
  if ("grid" in it) return grid(it.grid);
  return picture(it.svg);
}

/** A picture is made smaller to fit, until it is clicked. */
function picture(svg: string): HTMLElement {
  // This is the one place where text becomes markup. The workbench has escaped every name in it.
  const box = h("div.picture.scroll", { innerHTML: svg, tabIndex: 0 });
  box.onclick = () => box.classList.toggle("enlarged");
  box.onkeydown = (event) => event.key === "Enter" ? box.click() : undefined;
  return box;
}

/** `content` gives what stands in a cell, if that is not its text. */
export function grid({ header, rows, alerts }: Grid, content?: (row: number, column: number) => Node): HTMLElement {
  const most = Math.ceil(MOST_CELLS / header.length);
  const line = (cells: string[], row: number) =>
    h("tr", {}, ...cells.map((text, column) => h("td", {}, content && column > 0 ? content(row, column) : text)));
  const body = h("tbody", {}, ...rows.slice(0, most).map(line));
  for (const [row, column] of content ? [] : alerts) body.rows[row]?.cells[column]?.classList.add("alert");
  const head = h("thead", {}, h("tr", {}, ...header.map((text) => h("th", { scope: "col" }, text))));
  return h("div.grid.scroll", { tabIndex: content ? -1 : 0 }, h("table", {}, head, body), rest(rows, most));
}

function rest(rows: unknown[], most: number): HTMLElement | false {
  return rows.length > most && h("p.note", {}, `${rows.length - most} more rows are not shown. The command shows all.`);
}
