// Steps through a parse: the stack, the input, the cells of the table and the growing tree.

import type { Grid, Parse } from "../compiler/protocol.ts";
import { button, fill, h, reveal } from "../dom.ts";
import type { Session } from "../work/session.ts";
import { block, grid } from "./blocks.ts";

const SHOWN_TOKENS = 24;

export function stepper({ tokens, steps, tree }: Parse, table: Grid | null | undefined, session: Session): HTMLElement {
  const last = steps.length - 1;
  const [stack, input, action, count] = [h("dd"), h("dd"), h("dd"), h("span.status")];
  const [picture, cells] = [block(tree), table && grid(table)];
  const slider = h("input", { type: "range", min: "0", max: String(last), ariaLabel: "Step" });
  let current = 0;

  function goTo(wanted: number): void {
    current = Math.max(0, Math.min(wanted, last));
    const step = steps[current];
    if (!step) return;
    slider.value = String(current);
    const [next, ...rest] = [...tokens, "$"].slice(step.position, step.position + SHOWN_TOKENS);
    fill(count, `Step ${current + 1} of ${steps.length}`);
    fill(stack, step.stack);
    fill(input, h("mark", {}, next), ` ${rest.join(" ")}`, step.position + SHOWN_TOKENS <= tokens.length && " …");
    fill(action, step.action);
    for (const part of picture.querySelectorAll("g")) {
      part.classList.toggle("later", Number(part.dataset.since) > current);
      part.classList.toggle("pointed", part.dataset.handled === String(current));
    }
    reveal(picture.querySelector("g.pointed:has(rect)"));
    cells?.querySelectorAll(".pointed").forEach((cell) => cell.classList.remove("pointed"));
    for (const [row, column] of step.cells.toReversed()) {
      const cell = cells?.querySelector("tbody")?.rows[row]?.cells[column];
      cell?.classList.add("pointed");
      reveal(cell);
    }
  }

  const move = (to: number) => {
    goTo(to);
    session.setView("step", String(current));
  };
  slider.oninput = () => move(slider.valueAsNumber);
  goTo(Number(session.work.view.step) || 0);
  const back = button("◀ Back", () => move(current - 1), { ariaLabel: "Back" });
  const forward = button("Next ▶", () => move(current + 1), { ariaLabel: "Next", className: "main" });
  const state = [h("dt", {}, "Stack"), stack, h("dt", {}, "Input"), input, h("dt", {}, "Action"), action];
  return h(
    "div.stepper",
    {},
    h("div.controls", {}, back, forward, slider, count),
    h("dl", { ariaLive: "polite" }, ...state),
    h("div.beside", {}, cells, picture),
  );
}
