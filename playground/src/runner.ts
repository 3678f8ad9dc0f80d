// Running the script in the editor, and stopping it.

import { byId, messageOf, onClick } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { type Engine, Stopped } from "./engine.ts";
import type { Output } from "./output.ts";
import type { Outcome, Script } from "./protocol.ts";
import { plainReport } from "./report.ts";
import type { Stage } from "./stage.ts";

const TIME_LIMIT = 30_000;
/** The bounds of the short run that shows how a stopped script began. */
const GLIMPSE = { milliseconds: 1000, stopAfter: 10_000 };

export class Runner {
  /** Counts the tasks, so that one can tell that a later one has taken its place. */
  private turn = 0;

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
    private readonly output: Output,
    private readonly stage: Stage,
  ) {
    onClick("stop", () => this.stop());
  }

  stop(): void {
    if (!byId<HTMLButtonElement>("stop").disabled) this.engine.stop();
  }

  /** Ends whatever runs, and shows nothing more of it. */
  abandon(): void {
    this.turn += 1;
    this.engine.stop();
    this.setBusy(false);
  }

  /** Does a task that Stop can end. Gives nothing if another has taken its place. */
  async perform<Result>(task: (engine: Engine) => Promise<Result>): Promise<Result | Error | undefined> {
    this.abandon();
    const { turn } = this;
    this.setBusy(true);
    const result = await task(this.engine).catch((error: Error) => error);
    if (turn !== this.turn) return undefined;
    this.setBusy(false);
    return result;
  }

  /** Runs the script under a tracer, and opens the trace at `step`. Says whether it ran to an end of its own. */
  async run(step?: number): Promise<boolean> {
    const { editor, output, stage } = this;
    const [script, start] = [editor.script, performance.now()];
    const outcome = await this.perform((engine) => {
      output.clear();
      output.setStatus("Running…");
      stage.clear("Running…");
      return engine.ask("run", { script, milliseconds: TIME_LIMIT, watch: "trace" }, (...it) => output.print(...it));
    });
    if (!outcome) return false;
    const milliseconds = performance.now() - start;
    if (outcome instanceof Stopped) {
      output.print("note", "Stopped.");
      output.show();
      output.setStatus("Stopped");
      await this.showBeginning(script);
      return false;
    }
    const isCrash = outcome instanceof Error;
    const ended: Outcome = isCrash ? { failure: { kind: "other", report: plainReport(outcome.message), range: null } } : outcome;
    this.showEnd(script, ended, milliseconds);
    if (!ended.trace) {
      stage.clear(isCrash ? "There is no trace of this run." : "The script did not compile, so nothing ran.");
      return false;
    }
    stage.showTrace(ended.trace, { step });
    performance.mark("result");
    this.offerPlan(script, ended.failure?.kind === "time" ? GLIMPSE.milliseconds : TIME_LIMIT);
    return true;
  }

  private showEnd(script: Script, { value, failure }: Outcome, milliseconds: number): void {
    const { editor, output } = this;
    if (typeof value === "string") output.showValue(value);
    else if (!failure && !output.printed) output.print("note", "The script printed nothing.");
    output.show();
    const range = failure?.range;
    const goTo = range ? () => script.text === editor.script.text && editor.select(range) : undefined;
    if (failure) output.showFailure(failure, goTo);
    const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
    output.setStatus(failure ? "Failed" : `Done in ${time}`);
  }

  /** A trace is lost with its worker, so a short run records the beginning again. */
  private async showBeginning(script: Script): Promise<void> {
    const { turn } = this;
    this.stage.clear("Tracing how the script began…");
    const outcome = await this.engine.ask("run", { script, watch: "trace", ...GLIMPSE }).catch(() => undefined);
    if (turn !== this.turn) return;
    if (!outcome?.trace) return this.stage.clear("There is no trace of this run.");
    this.stage.showTrace(outcome.trace, { note: "This is a second, short run of the script that you stopped." });
    this.offerPlan(script, GLIMPSE.milliseconds);
  }

  /** A traced pipeline takes one element at a time, so only another run shows what an ordinary one does. */
  private offerPlan(script: Script, milliseconds: number): void {
    let plan: Promise<string> | undefined;
    const find = (): Promise<string> =>
      this.engine.ask("run", { script, milliseconds, watch: "plan" }).then((outcome) => outcome.plan ?? "", messageOf);
    this.stage.offerPlan(() => (plan ??= find()));
  }

  private setBusy(isBusy: boolean): void {
    const stop = byId<HTMLButtonElement>("stop");
    if (!isBusy && document.activeElement === stop) byId("run").focus();
    stop.disabled = !isBusy;
  }
}
