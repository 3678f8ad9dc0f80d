// A trace that can be stepped through, drawn inside any element.

/** The views of what happens inside a terminal operation. The first that suits a pipeline is shown. */
const INSIDES = [Tree, Groups];

class View {
  /** How many steps have happened. */
  position = 0;

  /**
   * Fills `element` with `trace`, which is the parsed JSON of `leat trace --json`. The element's font size scales all.
   * Options: `step` to open at; a `title`; `keys`, the node whose key presses move it, by default the view itself;
   * and `onStep(position)`, called after every move.
   * @param {Element} element
   * @param {Trace} trace
   * @param {{step?: number, title?: string, keys?: EventTarget, onStep?: (position: number) => void}} options
   */
  constructor(element, trace, { step = 0, title = "", keys, onStep } = {}) {
    this.trace = trace;
    this.steps = trace.steps.map((it, index) => ({ ...it, index }));
    this.onStep = onStep;
    this.listening = new AbortController();
    this.root = this.build(title);
    element.replaceChildren(this.root);
    this.listen(keys ?? this.root);
    this.goTo(step);
  }

  /** Stops playing and listening, and empties the element. */
  destroy() {
    this.pause();
    this.listening.abort();
    this.resizing.disconnect();
    this.root.remove();
  }

  /** @param {string} title */
  build(title) {
    /** @param {string} name @param {string} tip @param {string} text */
    const button = (name, tip, text) => html("button", { class: name, title: tip, type: "button" }, text);
    /** @type {[string, number][]} */
    const speeds = [["slow", 1800], ["normal", 900], ["fast", 250]];
    /** @param {[string, number]} speed */
    const speed = ([name, value]) => html("option", name === "normal" ? { value, selected: "" } : { value }, name);
    return html("div", { class: "leat-trace", tabindex: 0 }, html("div", { class: "frame" },
      html("header", {},
        title ? html("h1", {}, title) : "",
        html("nav", { class: "tabs", "aria-label": "Pipelines" }),
        html("div", { class: "controls" },
          button("first", "Start (Home)", "Start"),
          button("back", "One step back (left arrow)", "← Back"),
          button("play", "Play or pause (space)", "Play"),
          button("next", "One step on (right arrow)", "Step →"),
          button("last", "To the end of this pipeline, and then of the next (End)", "End"),
          html("input", { class: "slider", type: "range", min: 0, max: this.steps.length, "aria-label": "Step" }),
          html("span", { class: "counter" }),
          html("select", { class: "speed", "aria-label": "Speed" }, ...speeds.map(speed)))),
      html("p", { class: "caption", "aria-live": "polite" }),
      html("section", { class: "diagram", "aria-label": "Marble diagram" }),
      html("div", { class: "panels" },
        panel("source", "Source", html("pre")),
        panel("inside", "", html("div")),
        panel("output", "Output", html("pre")),
        panel("plan", "Plan", html("div")))));
  }

  /** @param {string} name @returns {HTMLElement & {value?: string}} */
  part(name) {
    return this.root.querySelector(`.frame > .${name}, header .${name}, .panels > .${name}`);
  }

  /** @param {EventTarget} keyTarget */
  listen(keyTarget) {
    /** @param {EventTarget} target @param {string} event @param {EventListener} action */
    const on = (target, event, action) => target.addEventListener(event, action, { signal: this.listening.signal });
    const actions = {
      first: () => this.jumpTo(0),
      back: () => this.jumpTo(this.position - 1),
      play: () => (this.timer ? this.pause() : this.play()),
      next: () => this.jumpTo(this.position + 1),
      last: () => this.jumpTo(this.pipelineEnd()),
    };
    // A presenter's clicker sends Page Up and Page Down.
    /** @type {Record<string, () => void>} */
    const keys = {
      Home: actions.first, ArrowLeft: actions.back, PageUp: actions.back, " ": actions.play,
      End: actions.last, ArrowRight: actions.next, PageDown: actions.next,
      ArrowUp: () => this.jumpTo(this.rowEnd(-1)), ArrowDown: () => this.jumpTo(this.rowEnd(1)),
    };
    for (const [name, action] of Object.entries(actions)) on(this.part(name), "click", action);
    on(keyTarget, "keydown", (event) => {
      if (!(event instanceof KeyboardEvent)) return;
      if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey || event.target === this.part("speed")) return;
      event.preventDefault();
      keys[event.key]();
    });
    on(this.part("speed"), "change", () => this.root.focus());
    on(this.part("slider"), "input", () => this.jumpTo(Number(this.part("slider").value)));
    this.resizing = new ResizeObserver(() => {
      this.shown = undefined;
      this.draw();
    });
    this.resizing.observe(this.root);
  }

  /** @param {number} wanted */
  goTo(wanted) {
    this.position = Math.max(0, Math.min(this.steps.length, wanted));
    this.draw();
    this.onStep?.(this.position);
  }

  draw() {
    const { trace, steps, position } = this;
    const past = steps.slice(0, position);
    const step = past.at(-1);
    const current = past.findLast((it) => it.pipeline !== undefined)?.pipeline ?? 0;
    const pipeline = trace.pipelines[current];
    if (this.shown?.index !== current) this.showPipeline(current);
    for (const view of this.shown.views) view.show(position - 1);
    this.showTabs(past, current);
    this.showCaption(step);
    showSource(this.part("source"), trace.sources, step?.span ?? this.spanOf(step));
    showOutput(this.part("output").lastElementChild, past);
    const hasEnded = !steps.slice(position).some((it) => it.pipeline === current && it.kind !== "differs");
    if (pipeline) showPlan(this.part("plan").lastElementChild, pipeline, hasEnded);
    this.part("slider").value = String(position);
    this.part("counter").textContent = `step ${position}`;
    for (const name of ["first", "back"]) this.part(name).setAttribute("aria-disabled", String(position === 0));
    for (const name of ["next", "last"]) this.part(name).setAttribute("aria-disabled", String(position === steps.length));
  }

  /**
   * The code of a step's column. A detail that runs no function of the script stands for the operation that it is in.
   * @param {Step} step
   */
  spanOf(step) {
    const columns = this.trace.pipelines[step?.pipeline]?.columns.slice(0, step.column + 1);
    return columns?.at(-1)?.span ?? columns?.findLast((column) => !column.detail)?.span;
  }

  /** @param {number} index */
  showPipeline(index) {
    const pipeline = this.trace.pipelines[index];
    const own = this.steps.filter((step) => step.pipeline === index);
    const Inside = INSIDES.find((it) => it.suits(own));
    /** @param {number} step */
    const pick = (step) => this.jumpTo(step + 1);
    this.part("diagram").hidden = !pipeline;
    this.part("plan").hidden = !pipeline || Boolean(Inside) && !pipeline.rules.length;
    this.part("inside").hidden = !Inside;
    this.part("inside").firstChild.textContent = Inside?.title ?? "";
    this.root.dataset.inside = Inside?.name.toLowerCase() ?? "none";
    /** @type {{index: number, views: {show(index: number): void}[]}} */
    this.shown = { index, views: [] };
    if (pipeline) this.shown.views.push(new Diagram(this.part("diagram"), pipeline, own, Inside?.lanes ?? 340, pick));
    if (Inside) this.shown.views.push(new Inside(this.part("inside").lastElementChild, pipeline, own, pick));
  }

  /**
   * A pipeline gets its tab when it starts, since it may be the question whether it ever does.
   * @param {Step[]} past
   * @param {number} current
   */
  showTabs(past, current) {
    const [tabs, starts] = [this.part("tabs"), past.filter((step) => step.kind === "begin")];
    for (const { pipeline, index } of starts.length > 1 ? starts.slice(tabs.children.length) : []) {
      const tab = html("button", { type: "button", title: `Pipeline ${pipeline + 1}` }, `${pipeline + 1}`);
      tab.addEventListener("click", () => this.jumpTo(index + 1));
      tabs.append(tab);
    }
    [...tabs.children].forEach((tab, at) => tab.setAttribute("aria-current", String(at === current)));
  }

  /** @param {Step} step */
  showCaption(step) {
    let text = this.trace.pipelines.length ? "Press → to step, or space to play." : "No pipeline ran: a stream needs a terminal operation.";
    if (step) text = isPrint(step) ? `prints: ${step.text}` : step.text;
    if (step?.chunk !== undefined) text = `${step.worker}: ${text}`;
    const caption = this.part("caption");
    caption.textContent = text;
    caption.classList.toggle("long", text.length > 70);
    caption.classList.toggle("alarm", ["throw", "failed", "duplicate"].includes(step?.kind));
  }

  /** @param {number} wanted */
  jumpTo(wanted) {
    this.pause();
    this.goTo(wanted);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.part("play").textContent = "Play";
  }

  play() {
    this.goTo(this.position === this.steps.length ? 1 : this.position + 1);
    if (this.position === this.steps.length) return this.pause();
    this.part("play").textContent = "Pause";
    this.timer = setTimeout(() => this.play(), Number(this.part("speed").value));
  }

  /**
   * The position at the end of the next row, or of the one before.
   * @param {number} direction
   */
  rowEnd(direction) {
    const { steps } = this;
    let at = this.position + direction;
    while (at > 0 && at < steps.length && steps[at].row === steps[at - 1].row) at += direction;
    return at;
  }

  /** The position just before the next pipeline starts, or at the very end. */
  pipelineEnd() {
    const starts = this.steps.filter((step) => step.kind === "begin" && step.pipeline > 0);
    return starts.find((step) => step.index > this.position)?.index ?? this.steps.length;
  }
}

