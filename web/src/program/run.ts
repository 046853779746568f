// The view that runs the program, and says how it went.

import type { Ending } from "../compiler/protocol.ts";
import { fieldBox, type Context, type Replay, type Tab } from "../context.ts";
import { button, fill, h, labelled, report, type Child } from "../dom.ts";
import { prose } from "../editor/problems.ts";
import { saveFile } from "../work/files.ts";
import { Runner } from "./runner.ts";

/** No more of a file that the program wrote is shown. */
const SHOWN_CHARACTERS = 20_000;

export const run: Tab = {
  id: "run",
  label: "Run",
  open(context) {
    const { session, editor } = context;
    const runner = new Runner(context);
    const start = async () => {
      const { revision } = session;
      const ending = await runner.run(false);
      if (!ending) return;
      fill(runner.console.remarks, ...remarks(context, ending), stepButton(context, ending, runner.replay));
      runner.console.paint();
      const place = ending.place ?? ending.verdict?.writer;
      if (place && revision === session.revision) editor.setMark({ kind: "fault", place });
    };
    fill(runner.console.remarks, h("p.note", {}, "Press Run, or Ctrl-Enter. The program runs in this page, with all run-time checks."));
    const runButton = button("▶ Run", start, { className: "main", ariaLabel: "Run", title: "Ctrl-Enter" });
    const controls = h("div.controls", {}, runButton, runner.stopButton, runner.status);
    const element = h("div.column", {}, controls, runner.console.element, testCase(context));
    return { element, start, close: () => runner.abandon() };
  },
};

function testCase({ session }: Context): HTMLElement {
  const { input, expected, arguments: words } = session.work.fields;
  const open = Boolean(input || words || (expected && innerHeight > 700 && innerWidth > 800));
  return h(
    "details.case",
    { open },
    h("summary", {}, "Input, expected output and arguments"),
    h(
      "div",
      {},
      labelled("Input", fieldBox(session, "textarea", "input", "If this is empty, you type the input as the program runs.")),
      labelled("Expected output", fieldBox(session, "textarea", "expected", "If this is given, the output is compared with it.")),
      labelled("Arguments", fieldBox(session, "input", "arguments")),
    ),
  );
}

function remarks({ problems }: Context, { report: fault, verdict, files }: Ending): Child[] {
  const written = files.map(({ name, size, text }) => {
    const said = ["The program wrote ", h("code", {}, name), ` (${size.toLocaleString("en")} bytes)`];
    if (text === null) return h("p", {}, ...said);
    const shown = text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
    return h("details", {}, h("summary", {}, ...said), h("pre", {}, shown), button("Save it", () => saveFile({ name, text })));
  });
  const writer = verdict?.writer && problems.link(verdict.writer);
  return [
    fault && report(fault),
    verdict && !verdict.how && h("p.verdict.right", {}, "✓ The output is as expected."),
    verdict?.how && h("p.verdict.wrong", {}, "✗ The output differs from the expected one ", ...prose(verdict.how), "."),
    verdict?.details && h("pre.difference", {}, verdict.details),
    writer && h("p.writer", {}, "The call at ", writer, " wrote the first wrong character."),
    ...written,
  ];
}

function stepButton(context: Context, ending: Ending, replay: Replay): HTMLElement {
  return button(ending.report ? "Step back from here" : "Step through this run", () => context.start("step", replay));
}
