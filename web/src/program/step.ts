// The view that records a run, and hands it to the viewer of `atomc trace`.

import { mount } from "../../../tools/trace/viewer/viewer.js";
import type { Replay, Tab } from "../context.ts";
import { button, fill, h } from "../dom.ts";
import { Runner } from "./runner.ts";

export const step: Tab = {
  id: "step",
  label: "Step",
  open(context) {
    const runner = new Runner(context);
    const stage = h("div.stage", {}, runner.console.element);
    let viewer: { dispose(): void } | undefined;
    const closeViewer = () => {
      viewer?.dispose();
      viewer = undefined;
      fill(stage, runner.console.element);
    };
    const start = async (replay?: Replay) => {
      closeViewer();
      const trace = (await runner.run(true, replay))?.trace;
      if (!trace) return;
      const frame = h("div.viewer");
      fill(stage, frame);
      const mounted = mount(frame, JSON.parse(trace));
      mounted.focus();
      viewer = mounted;
    };
    const note = "Record a run, and then step through it, forwards and backwards, with a picture of its memory.";
    fill(runner.console.remarks, h("p.note", {}, note));
    const record = button("● Record a run", () => start(), { className: "main", ariaLabel: "Record a run" });
    const element = h("div.column", {}, h("div.controls", {}, record, runner.stopButton, runner.status), stage);
    const close = () => {
      runner.abandon();
      closeViewer();
    };
    return { element, start, close };
  },
};
