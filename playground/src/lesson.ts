// Taking one lesson or exercise: the prose around the editor, the question and the verdict.

import { linkTo } from "./address.ts";
import type { Course } from "./course.ts";
import { button, byId, element, fill, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { type Engine, Stopped } from "./engine.ts";
import { codeBlock } from "./highlight.ts";
import type { Output } from "./output.ts";
import type { Exercise, Mistake, Prose, Unit } from "./protocol.ts";
import { showReport, withCode } from "./report.ts";
import type { Runner } from "./runner.ts";
import type { Stage } from "./stage.ts";

export interface Workbench {
  assistant: Engine;
  editor: Editor;
  output: Output;
  runner: Runner;
  stage: Stage;
}

/** Shows a unit, and gives what the Run button does in it. */
export function teach(bench: Workbench, course: Course, unit: Unit): () => Promise<void> {
  const at = course.units.indexOf(unit);
  const link = (other: Unit | undefined, label: string): HTMLElement | undefined =>
    other && element("a", { href: linkTo({ lesson: other.name }), title: other.title }, label);
  fill(byId("introduction"),
    element("nav", { class: "pager", "aria-label": "Lessons" },
      element("span", {}, `${unit.exercise ? "Exercise" : "Lesson"} ${unit.id}`),
      link(course.units[at - 1], "← Previous"),
      link(course.units[at + 1], "Next →")),
    element("h1", { tabindex: -1 }, unit.title),
    ...withColours(unit.introduction));
  fill(byId("verdict"));
  fill(byId("explanation"));
  bench.editor.open({ text: course.progress(unit).text, dialect: unit.dialect });
  return unit.exercise ? askForAnswer(bench, course, unit, unit.exercise) : askForPrediction(bench, course, unit);
}

function askForPrediction(bench: Workbench, course: Course, unit: Unit): () => Promise<void> {
  const { assistant, editor, output, runner, stage } = bench;
  const guess = element("textarea", { id: "prediction", rows: 2, spellcheck: "false", autocapitalize: "off" });
  guess.placeholder = "Your prediction. Leave it empty to see the answer.";
  let checked = { text: "", predicted: "" };
  async function check(): Promise<void> {
    const { text } = editor.script;
    // A prediction that has been checked was not meant for a program that has changed since.
    if (text !== checked.text && guess.value.trim() === checked.predicted) guess.value = "";
    const predicted = guess.value.trim();
    checked = { text, predicted };
    fill(byId("verdict"));
    if (!(await runner.run())) return;
    const difference = await assistant.ask("compare", { predicted, output: output.printed });
    if (!guess.isConnected) return;
    if (predicted) showVerdict(difference === null, difference === null ? "Right." : `Not quite. ${difference}`);
    finish(course, unit);
  }
  fill(byId("question"),
    element("label", { for: "prediction" }, "What does it print?"),
    element("p", { class: "aside" }, "Line breaks, commas, brackets and quotes do not count."),
    element("div", { class: "guess" }, guess, button("Check", check, { class: "primary" })));
  stage.clear("Say what the program prints. Then you can step through it here.");
  return check;
}

function askForAnswer({ editor, runner, stage }: Workbench, course: Course, unit: Unit, exercise: Exercise): () => Promise<void> {
  const { checks, hints, solution } = exercise;
  const example = checks.find((check) => check.gives !== null);
  if (example) byId("introduction").append(codeBlock(`${example.call} // gives ${example.gives}`));

  const shownHints = element("ol", { class: "hints", "aria-live": "polite" });
  const showHints = (count: number): void => {
    shownHints.append(...hints.slice(shownHints.children.length, count).map((hint) => element("li", {}, ...prose(hint))));
    hintButton.textContent = count >= hints.length ? "No more hints" : `Hint ${count + 1} of ${hints.length}`;
    hintButton.setAttribute("aria-disabled", String(count >= hints.length));
  };
  const hintButton = button("", () => {
    course.record(unit, { hints: Math.min(shownHints.children.length + 1, hints.length) });
    showHints(course.progress(unit).hints);
  });
  const showSolution = (): void => {
    explain(course, unit, solution);
    byId("explanation").scrollIntoView({ block: "nearest" });
  };
  fill(byId("question"),
    element("div", { class: "row" },
      element("p", { class: "aside" }, "Write your answer in place of the three dots."),
      hints.length > 0 && hintButton,
      solution !== null && button("Solution", showSolution)),
    shownHints);
  showHints(course.progress(unit).hints);
  stage.select(0);
  stage.clear("Check your answer, and you can step through it here.");
  editor.selectBlank();

  return async () => {
    const request = { files: course.files, unit: course.units.indexOf(unit), answer: editor.script.text };
    fill(byId("verdict"), element("p", { class: "aside" }, "Checking…"));
    const verdict = await runner.perform((engine) => engine.ask("judge", request));
    if (!verdict) return;
    stage.clear("Nothing ran, so there is no trace.");
    if (verdict instanceof Error) return showVerdict(false, verdict instanceof Stopped ? "Stopped." : `It failed: ${verdict.message}.`);
    const { mistake, passed, trace } = verdict;
    if (trace) stage.showTrace(trace, { note: `This traces ${checks[mistake?.check ?? 0].call}` });
    if (mistake) return showMistake(mistake, passed, exercise);
    showVerdict(true, checks.length === 1 ? "Right. It passes the check." : `Right. It passes all ${checks.length} checks.`);
    const bare = (code: string): string => code.replaceAll(/\s/g, "");
    finish(course, unit, solution !== null && bare(request.answer).includes(bare(solution)) ? null : solution);
  };
}

function showMistake({ check, message, remark, results, report }: Mistake, passed: number, { checks }: Exercise): void {
  const row = (name: string, text: string): HTMLElement[] => [element("dt", {}, name), element("dd", {}, text)];
  showVerdict(false, message,
    check !== null && element("dl", {},
      ...row("Check", checks[check].call),
      ...(results ? [...row("Wanted", results[0]), ...row("Yours", results[1])] : [])),
    remark && element("p", {}, ...withCode(remark)),
    report && showReport(report, "failure"),
    check !== null && element("p", { class: "aside" }, `It passes ${passed} of ${checks.length} checks.`));
}

function showVerdict(isRight: boolean, sentence: string, ...details: (Node | string | false | null)[]): void {
  const verdict = element("div", { class: isRight ? "right" : "wrong" }, element("strong", {}, ...withCode(sentence)), ...details);
  fill(byId("verdict"), verdict).scrollIntoView({ block: "nearest" });
}

function finish(course: Course, unit: Unit, solution: string | null = null): void {
  const isFirstTime = !byId("explanation").hasChildNodes();
  course.record(unit, { done: true });
  explain(course, unit, solution);
  // Later runs are experiments, for which the editor should stay in view.
  if (isFirstTime) for (const id of ["explanation", "verdict"]) byId(id).scrollIntoView({ block: "nearest" });
}

function explain(course: Course, unit: Unit, solution: string | null): void {
  const next = course.units[course.units.indexOf(unit) + 1];
  fill(byId("explanation"),
    solution !== null && element("h2", {}, "One solution"),
    solution !== null && codeBlock(solution),
    ...withColours(unit.explanation),
    next
      ? element("a", { class: "button primary", href: linkTo({ lesson: next.name }) }, `Next: ${next.title} →`)
      : element("a", { class: "button primary", href: "#" }, "That was the last one. Try code of your own →"));
}

function withColours(nodes: Prose): (Node | string)[] {
  return prose(nodes).map((node) => (node instanceof HTMLPreElement ? codeBlock(node.textContent.trimEnd()) : node));
}
