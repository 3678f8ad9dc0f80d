// What a run prints, and how it ends.

import { button, byId, element } from "./dom.ts";
import type { Failure, Report, Stream } from "./protocol.ts";
import { showReport } from "./report.ts";

const MOST_WARNINGS = 20;
const ADVICE: Partial<Record<Failure["kind"], string>> = {
  memory: "An endless stream needs a limit before a stage that keeps all its elements, such as sorted or toList.",
  time: "An endless stream needs a stage that ends it, such as limit, takeWhile or findFirst.",
};

export class Output {
  /** What has been printed to `System.out` and `System.err`. */
  printed = "";
  private readonly body = byId("output");
  private waiting: [Stream, string][] = [];
  private warnings = 0;

  clear(): void {
    [this.printed, this.waiting, this.warnings] = ["", [], 0];
    this.body.replaceChildren();
    this.setStatus("");
  }

  setStatus(status: string): void {
    byId("status").textContent = status;
  }

  /** Shows the text with the next frame, so that many prints cost one layout. */
  print(stream: Stream, text: string): void {
    if (stream === "warning") return this.warn(JSON.parse(text));
    if (stream === "out" || stream === "err") this.printed += text;
    const last = this.waiting.at(-1);
    if (!last) requestAnimationFrame(() => this.show());
    if (last?.[0] === stream) last[1] += text;
    else this.waiting.push([stream, text]);
  }

  private warn(report: Report): void {
    this.warnings += 1;
    if (this.warnings <= MOST_WARNINGS) this.show(showReport(report, "warning"));
    else if (this.warnings === MOST_WARNINGS + 1) this.print("note", "Further warnings are not shown.");
  }

  showValue(value: string): void {
    this.show(element("span", { class: "value" }, value.length > 100_000 ? `${value.slice(0, 100_000)}…` : value));
  }

  /** `goTo` moves the cursor to its place. */
  showFailure({ kind, report }: Failure, goTo?: () => void): void {
    const failure = showReport(report, "failure");
    if (ADVICE[kind]) failure.append(element("p", { class: "advice" }, ADVICE[kind]));
    if (goTo) failure.append(button("Go to it", goTo, { class: "small" }));
    this.show(failure);
    this.body.scrollTop = failure.offsetTop - this.body.offsetTop;
  }

  /** Shows what is waiting, and then these. */
  show(...nodes: Node[]): void {
    const { body } = this;
    const isAtEnd = body.scrollTop + body.clientHeight >= body.scrollHeight - 8;
    body.append(...this.waiting.splice(0).map(([stream, text]) => element("span", { class: stream }, text)), ...nodes);
    if (isAtEnd) body.scrollTop = body.scrollHeight;
  }
}
