// Runs the program in a worker of its own, a slice at a time.
//
// The page asks for each slice when it has dealt with the last, so output cannot pile up.

import { Cancelled, Compiler } from "../compiler/compiler.ts";
import type { Ending, Slice } from "../compiler/protocol.ts";
import type { Context, Replay } from "../context.ts";
import { button, delay, fill, h, report } from "../dom.ts";
import { project } from "../work/work.ts";
import { Console } from "./console.ts";

/** How long a slice should take, in milliseconds. */
const SLICE_TIME = 10;
const [FEWEST_STEPS, MOST_STEPS] = [1000, 10_000_000];
/** How long Stop waits for the end of a slice. */
const STOP_TIME = 3000;

interface Run {
  compiler: Compiler;
  /** Settles when Stop is pressed. */
  stopping: PromiseWithResolvers<undefined>;
  isStopped: boolean;
  /** Ends a worker that is stuck in a slice. */
  timer?: ReturnType<typeof setTimeout>;
}

export class Runner {
  readonly console = new Console();
  readonly status = h("span.status", { role: "status" });
  readonly stopButton = button("■ Stop", () => this.#stop(), { disabled: true, ariaLabel: "Stop" });
  /** That of the last run. */
  replay: Replay = { input: "", began: 0 };
  #run?: Run;

  constructor(private readonly context: Context) {}

  /** Gives `undefined` if the program did not start, or the run was abandoned. */
  async run(isTraced: boolean, replay?: Replay): Promise<Ending | undefined> {
    this.abandon();
    const run: Run = { compiler: new Compiler(), stopping: Promise.withResolvers(), isStopped: false };
    this.#run = run;
    this.console.clear();
    this.context.editor.setMark(null);
    this.stopButton.disabled = false;
    let outcome = "Stopped";
    try {
      const ending = (await this.#launch(run, isTraced, replay)) ? await this.#follow(run) : undefined;
      if (!ending) outcome = "The program was not run";
      else if (!run.isStopped && ending.status !== null) outcome = `Ended with status ${ending.status}`;
      return ending;
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      run.compiler.end();
      if (run === this.#run) this.#finish(outcome);
    }
  }

  abandon(): void {
    this.#run?.compiler.end();
    this.#run?.stopping.resolve(undefined);
    this.#run = undefined;
  }

  #stop(): void {
    const run = this.#run;
    if (!run || run.isStopped) return;
    run.isStopped = true;
    run.stopping.resolve(undefined);
    run.timer = setTimeout(() => run.compiler.end(), STOP_TIME);
  }

  #finish(outcome: string): void {
    this.#run = undefined;
    if (document.activeElement === this.stopButton) this.console.element.focus();
    this.stopButton.disabled = true;
    this.console.stopAsking();
    this.console.paint();
    fill(this.status, outcome);
  }

  async #launch(run: Run, is_traced: boolean, given?: Replay): Promise<boolean> {
    const { work } = this.context.session;
    const input = given?.input ?? (work.fields.input || null);
    this.replay = { input: input ?? "", began: given?.began ?? Date.now() };
    fill(this.status, is_traced ? "Recording…" : "Running…");
    const problems = await run.compiler.ask("launch", {
      project: project(work),
      input,
      arguments: work.fields.arguments ?? "",
      expected: work.fields.expected || null,
      is_traced,
    });
    const errors = problems?.filter((it) => it.is_error).map((it) => it.text);
    if (errors) this.console.remarks.append(report(errors.join("\n")));
    return !problems;
  }

  async #follow(run: Run): Promise<Ending> {
    const shift = this.replay.began - Date.now();
    for (let [steps, used] = [FEWEST_STEPS, 0]; ; ) {
      if (run !== this.#run) throw new Cancelled();
      const clock = { now: Date.now() + shift, used, utc_offset: -60 * new Date().getTimezoneOffset() };
      const { compiler } = run;
      clearTimeout(run.timer);
      const slice = await (run.isStopped ? compiler.ask("stop", null) : compiler.ask("advance", { steps, clock }));
      const time = Math.max(0, Date.now() + shift - clock.now);
      used += time;
      steps = time < SLICE_TIME && !slice.needs_input ? Math.min(MOST_STEPS, 2 * steps) : Math.max(FEWEST_STEPS, Math.floor(steps / 2));
      await this.#show(run, slice);
      if (slice.ending) return slice.ending;
      if (slice.needs_input) await this.#passInput(run);
    }
  }

  async #show(run: Run, { pieces }: Slice): Promise<void> {
    for (const piece of pieces) {
      if (run !== this.#run) throw new Cancelled();
      if ("sleep" in piece) await Promise.race([delay(piece.sleep), run.stopping.promise]);
      else if ("output" in piece) this.console.print("output", piece.output);
      else this.console.print("errors", piece.errors);
    }
  }

  async #passInput(run: Run): Promise<void> {
    const doing = this.status.textContent;
    fill(this.status, "Waiting for input");
    const line = await Promise.race([this.console.ask(), run.stopping.promise]);
    if (line === undefined) return;
    if (line === null) this.console.stopAsking();
    fill(this.status, doing);
    this.replay.input += line ?? "";
    await run.compiler.ask("type", line);
  }
}
