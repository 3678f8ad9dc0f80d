// The trace and the plan. The trace is drawn by the library's own view, which `leat trace --html` uses too.

import { showTrace, type TraceView } from "../generated/view.js";
import { byId, element, fill, onClick } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Range } from "./protocol.ts";

const SIMULATED = "The workers are simulated: they take turns on one thread.";

/** Drawing is the one thing that a script makes the page itself do, and that Stop cannot end. */
function isTooLarge({ pipelines, steps }: Trace): boolean {
  return steps.length > 50_000 || pipelines.some(({ columns }, at) =>
    columns.length > 200 || steps.filter((step) => step.pipeline === at).length > 3000);
}

export class Stage {
  onStep: () => void = () => {};
  private view?: TraceView;
  /** The text of the script that was traced. */
  private source?: string;
  /** Gives the plan. It takes a run of its own, so it is called only when its tab is open. */
  private findPlan?: () => Promise<string>;
  private readonly tabs = ["trace", "plan"].map((name) => ({ tab: byId(`${name}-tab`), panel: byId(name) }));

  constructor(private readonly editor: Editor) {
    this.tabs.forEach(({ tab }, at) => {
      tab.addEventListener("click", () => this.select(at));
      tab.addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        this.select(1 - at);
        this.tabs[1 - at].tab.focus();
      });
    });
    onClick("present", () => this.present(!this.isPresenting, true));
    onClick("step-through", () => this.present(true, true));
    byId("stage").addEventListener("keydown", ({ key }) => key === "Escape" && this.isPresenting && this.present(false, true));
  }

  /** The step that is shown, if the trace is that of the text in the editor. */
  get step(): number | undefined {
    return this.isCurrent ? this.view?.position : undefined;
  }

  get isPresenting(): boolean {
    return document.body.classList.contains("presenting");
  }

  private get isCurrent(): boolean {
    return this.source === this.editor.script.text;
  }

  /** Gives the trace the whole window, or ends that. */
  present(isOn: boolean, takesFocus = false): void {
    document.body.classList.toggle("presenting", isOn);
    byId("present").textContent = isOn ? "Back to the code" : "Present";
    if (!takesFocus) return;
    const back = byId("present").checkVisibility() ? "present" : "step-through";
    ((isOn && this.view?.root) || byId(back)).focus();
  }

  /** Shows a sentence in place of the trace and the plan. */
  clear(message: string): void {
    this.view?.destroy();
    this.view = this.source = this.findPlan = undefined;
    for (const { panel } of this.tabs) fill(panel, element("p", { class: "empty" }, message));
    byId("stage-note").textContent = "";
    this.editor.mark();
  }

  /** Without a `step`, it opens at the end. */
  showTrace(json: string, { step, note }: { step?: number; note?: string } = {}): void {
    const trace: Trace = JSON.parse(json);
    if (isTooLarge(trace)) return this.clear("This trace has too many stages or steps to draw.");
    this.view?.destroy();
    this.view = undefined;
    this.source = trace.sources[0]?.text;
    byId("stage-note").textContent = [note, trace.pipelines.some((it) => it.parallel) && SIMULATED].filter(Boolean).join(" ");
    this.refresh();
    const onStep = (): void => {
      this.markStep();
      this.onStep();
    };
    this.view = showTrace(byId("trace"), trace, { step: step ?? trace.steps.length, onStep });
    this.markStep();
  }

  offerPlan(findPlan: () => Promise<string>): void {
    this.findPlan = findPlan;
    if (!byId("plan").hidden) void this.showPlan();
  }

  /** The view shows its own copy of the source only if the editor has another text. */
  refresh(): void {
    byId("trace").classList.toggle("current", this.isCurrent);
  }

  select(chosen: number): void {
    this.tabs.forEach(({ tab, panel }, at) => {
      tab.setAttribute("aria-selected", String(at === chosen));
      tab.tabIndex = at === chosen ? 0 : -1;
      panel.hidden = at !== chosen;
    });
    if (chosen === 1) void this.showPlan();
  }

  private async showPlan(): Promise<void> {
    const { findPlan } = this;
    if (!findPlan) return;
    fill(byId("plan"), element("p", { class: "empty" }, "Running the script once more, to see its plans…"));
    const plan = await findPlan();
    if (findPlan !== this.findPlan) return;
    this.findPlan = undefined;
    // The first word of each part of the report is its heading.
    const parts = plan.split(/^(Pipeline .*| {2}(?:stages|rules|plan|batches) )/m);
    fill(byId("plan"), element("pre", {}, ...parts.map((part, at) => (at % 2 ? element("b", {}, part) : part))));
  }

  private markStep(): void {
    const step = this.view?.steps[this.view.position - 1];
    const span = step && this.isCurrent && (step.span ?? this.view?.spanOf(step));
    if (!span || span.source !== 0) return this.editor.mark();
    const bytes = new TextEncoder().encode(this.source);
    this.editor.mark([span.start, span.end].map((end) => new TextDecoder().decode(bytes.subarray(0, end)).length) as Range);
  }
}
