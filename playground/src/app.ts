// Joins the parts of the page, and shows what the address asks for: the user's draft, a link's script or a lesson.

import { type Address, linkTo, parseAddress } from "./address.ts";
import { Course } from "./course.ts";
import { byId, element, fill, messageOf, onClick, warn } from "./dom.ts";
import { Editor } from "./editor.ts";
import type { Engine } from "./engine.ts";
import { EXAMPLES } from "./examples.ts";
import { FileList } from "./files.ts";
import { teach, type Workbench } from "./lesson.ts";
import { Output } from "./output.ts";
import type { Files, Material, Script, Unit } from "./protocol.ts";
import { Runner } from "./runner.ts";
import { share } from "./share.ts";
import { Stage } from "./stage.ts";
import { load, save } from "./storage.ts";

/** Completion reads only the first rows of a file. */
const BYTES_FOR_COMPLETION = 1 << 20;

export class App {
  private readonly bench: Workbench;
  private loadingCourse?: Promise<Course>;
  private address: Address = {};
  /** The address that is shown. It lags behind the browser's while that is moving on. */
  private hash = "";
  private unit?: Unit;
  /** What the Run button does. */
  private act: () => Promise<unknown> = async () => {};
  /** Keeps the text where a reload finds it. */
  private keep: (script: Script) => void = () => {};
  private linkTimer?: ReturnType<typeof setTimeout>;

  /** The `assistant` serves the editor, so that it still answers while the `engine` runs a script. */
  constructor(
    engine: Engine,
    assistant: Engine,
    private readonly material: Material,
  ) {
    const [editor, output] = [new Editor(assistant), new Output()];
    const stage = new Stage(editor);
    this.bench = { assistant, editor, output, stage, runner: new Runner(engine, editor, output, stage) };
    new FileList(material.files, (files: Files) => {
      engine.setFiles(files);
      assistant.setFiles(new Map([...files].map(([path, bytes]) => [path, bytes.slice(0, BYTES_FOR_COMPLETION)])));
    }).listen();
    fill(byId("examples"), ...EXAMPLES.map((script) =>
      element("li", {}, element("a", { href: linkTo({ script }) }, script.title, element("span", { class: "kind" }, script.dialect)))));
    this.listen();
  }

  private get course(): Promise<Course> {
    const files = this.material.course;
    return (this.loadingCourse ??= this.bench.assistant.ask("course", { files }).then((units) => new Course(files, units)));
  }

  async open(): Promise<void> {
    const { editor, output, runner, stage } = this.bench;
    clearTimeout(this.linkTimer);
    this.hash = location.hash;
    const address = (this.address = readAddress());
    const unit = address.lesson === undefined ? undefined : (await this.course).find(address.lesson);
    if (address !== this.address) return;
    if (address.lesson !== undefined && !unit) warn(`This course has no lesson “${address.lesson}”.`);
    runner.abandon();
    output.clear();
    this.unit = unit;
    Object.assign(document.body.dataset, { mode: unit ? (unit.exercise ? "exercise" : "lesson") : "script" });
    document.body.classList.toggle("embedded", Boolean(address.isEmbedded));
    document.title = `${unit?.title ?? "Playground"} · leat`;
    byId("run-label").textContent = unit?.exercise ? "Check" : "Run";
    byId("open-draft").setAttribute("aria-current", String(!unit));
    byId("open-course").setAttribute("aria-current", String(Boolean(unit)));
    stage.present(Boolean(address.isEmbedded) && address.step !== undefined);
    for (const scrolled of [byId("work"), document.documentElement]) scrolled.scrollTop = 0;
    if (unit) return this.openUnit(unit);
    editor.open(address.script ?? load<Script>("draft", { text: EXAMPLES[0].text, dialect: "java" }));
    // Changes to a link's script go into the link, so that opening one never costs the user's own draft.
    this.keep = (script) => (address.script ? this.updateLinkSoon() : save("draft", script));
    this.act = () => runner.run();
    stage.clear("Loading leat…");
    await this.bench.assistant.module;
    if (address === this.address) await runner.run(address.step);
    // The course is read after the first run, so as not to delay it. The menu then shows how much is done.
    await this.course;
  }

  private async openUnit(unit: Unit): Promise<void> {
    const course = await this.course;
    this.act = teach(this.bench, course, unit);
    this.keep = ({ text }) => course.record(unit, { text });
    // A frame that took the focus would take the keys from the slides around it.
    if (!this.address.isEmbedded) byId("introduction").querySelector("h1")?.focus();
  }

  private listen(): void {
    const { editor, runner, stage } = this.bench;
    const act = (): void => void this.act().catch((error) => warn(messageOf(error)));
    editor.onChange = (script) => {
      this.keep(script);
      stage.refresh();
    };
    stage.onStep = () => this.updateLinkSoon();
    onClick("run", act);
    onClick("reset", () => {
      editor.replace(this.unit?.text ?? "");
      editor.selectBlank();
    });
    onClick("open-course", async () => (await this.course).showList(this.unit));
    onClick("open-examples", () => byId<HTMLDialogElement>("examples-dialog").showModal());
    onClick("open-share", () => share({ ...this.shown(), lesson: this.unit?.name }));
    onClick("open-full", () => {
      byId<HTMLAnchorElement>("open-full").href = linkTo(this.unit ? { lesson: this.unit.name } : this.shown());
    });
    addEventListener("hashchange", () => void this.open());
    addEventListener("keydown", (event) => {
      if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
      if (event.key === "Escape") runner.stop();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      act();
    });
    // A click or a shortcut may leave the page or reload it, and must find the address up to date.
    const hurry = (): unknown => this.linkTimer !== undefined && this.updateLink();
    addEventListener("click", hurry, { capture: true });
    addEventListener("keydown", (event) => (event.ctrlKey || event.metaKey || event.key === "F5") && hurry(), { capture: true });
  }

  private shown(): Address {
    return this.unit?.exercise ? {} : { script: this.bench.editor.script, step: this.bench.stage.step };
  }

  /** Browsers refuse a page that changes its address very often, so this waits for a pause. */
  private updateLinkSoon(): void {
    if (!this.address.script || this.unit) return;
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => this.updateLink(), 150);
  }

  private updateLink(): void {
    clearTimeout(this.linkTimer);
    this.linkTimer = undefined;
    const { script, isEmbedded } = this.address;
    if (!script || this.unit || location.hash !== this.hash) return;
    history.replaceState(null, "", linkTo({ ...this.shown(), isEmbedded }));
    this.hash = location.hash;
  }
}

function readAddress(): Address {
  try {
    return parseAddress(location.hash);
  } catch {
    warn("The script in this link is damaged. Perhaps only a part of the link was copied.");
    return {};
  }
}
