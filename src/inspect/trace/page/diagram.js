// The marble diagram of one pipeline: a lane for each stage, and time running to the right. 16 units are 1em.

/** @typedef {{x: number, y: number}} Point */

const MARBLE = 30;
const SIGNS = {
  begin: "start", exhausted: "end", close: "close", barrier: "full", skip: "skip", opened: "open", closed: "close", cut: "…",
};
/** The steps that say what a collector or a gatherer holds. */
const STATES = ["accumulate", "state", "supply", "combine", "finish"];

class Diagram {
  /**
   * `steps` are those of this pipeline, each with its `index` in the whole trace. `height` is what the lanes share.
   * @param {Element} element
   * @param {Pipeline} pipeline
   * @param {Step[]} steps
   * @param {number} height
   * @param {OnPick} onPick
   */
  constructor(element, pipeline, steps, height, onPick) {
    steps = steps.filter((step) => step.kind !== "differs" && !step.parts);
    const hasEffects = steps.some((step) => isPrint(step) || step.column === undefined && step.kind !== "cut");
    this.columns = pipeline.columns;
    this.top = steps.some((step) => step.chunk !== undefined) ? 20 : 0;
    this.lanes = this.columns.length + (hasEffects ? 1 : 0);
    this.laneHeight = Math.max(38, Math.min(64, height / this.lanes));
    this.scroller = html("div", { class: "scroller" });
    /** @type {{step: Step, nodes: SVGElement[], x: number}[]} */
    this.marks = [];
    element.replaceChildren(this.drawLabels(hasEffects), this.scroller);
    this.draw(steps, onPick);
  }

  /** @param {boolean} hasEffects */
  drawLabels(hasEffects) {
    /** @type {(classes: string, depth: number, name: string, code: Child[], note: string) => HTMLElement} */
    const label = (classes, depth, name, code, note) => {
      const style = `--lane: ${this.laneHeight / 16}em; --depth: ${Math.min(depth, 4)}`;
      const names = [html("code", { class: "long" }, ...code), html("code", { class: "short" }, name)];
      return html("div", { class: `label ${classes}`, style, title: names[0].textContent }, ...names, html("small", {}, note));
    };
    this.labels = this.columns.map(({ label: name, code, after = [], depth, flags, detail, reads = [] }) => {
      const note = [...reads.length ? [`reads ${reads.join(", ")}`] : [], flags.join(" ")].filter(Boolean).join(" · ");
      const text = detail ? [html("b", {}, name), ` ${code}`] : [code + after.join("")];
      return label(depth ? "inner" : "", depth, name, text, note);
    });
    if (hasEffects) this.labels.push(label("extra", 0, "effects", ["effects"], ""));
    return fill(html("div"), { class: "labels", style: `padding-top: ${this.top / 16}em` }, this.labels);
  }

  /** @param {Step[]} steps @param {OnPick} onPick */
  draw(steps, onPick) {
    const { slots, width } = this.layOut(steps);
    const height = this.top + this.lanes * this.laneHeight;
    this.tracks = this.labels.map((_, lane) => {
      const classes = `track ${this.columns[lane]?.depth ? "inner" : ""}`;
      return svg("line", { class: classes, x1: 0, x2: width, y1: this.y(lane), y2: this.y(lane) });
    });
    const [links, marbles, latest, colour] = [svg("g"), svg("g"), new Map(), colours(steps)];
    for (const step of steps) {
      const slot = slots.get(step.row);
      const point = { x: slot.x, y: this.y(this.laneOf(step)) };
      const nodes = [this.marble(step, point, colour(step))];
      nodes[0].addEventListener("click", () => onPick(step.index));
      if (step.chunk !== undefined && step === slot.first) nodes.push(svg("text", { class: "small", x: point.x, y: 10 }, step.worker));
      fill(marbles, {}, nodes);
      const link = this.link(step, point, latest, colour(step));
      if (link) nodes.push(links.appendChild(link));
      this.marks.push({ step, nodes, x: point.x });
    }
    this.band = svg("rect", { class: "band", x: 0, width, height: 0 });
    const frame = { viewBox: `0 0 ${width} ${height}`, style: `width: ${width / 16}em; height: ${height / 16}em` };
    this.scroller.replaceChildren(svg("svg", frame, this.band, ...this.tracks, links, marbles));
  }

  /**
   * Gives each row of the trace a place in time, spread out if there is room, and a little smaller if that fits.
   * @param {Step[]} steps
   */
  layOut(steps) {
    const slots = new Map();
    for (const step of [...steps].sort((left, right) => left.row - right.row)) {
      if (!slots.has(step.row)) slots.set(step.row, { first: step, width: step.chunk === undefined ? 0 : 62 });
      const slot = slots.get(step.row);
      slot.width = Math.max(slot.width, marbleWidth(face(step)));
    }
    const room = this.scroller.clientWidth / this.unit() - 14;
    const needed = [...slots.values()].reduce((sum, slot) => sum + slot.width, 0);
    const squeeze = (room - 6 * slots.size) / needed;
    this.scale = squeeze < 0.75 ? 1 : Math.min(1, squeeze);
    const gap = Math.max(6, Math.min(56, (room - needed) / slots.size));
    let x = 2;
    for (const slot of slots.values()) {
      slot.x = x + (gap + slot.width * this.scale) / 2;
      x += gap + slot.width * this.scale;
    }
    return { slots, width: Math.max(x + 2, room + 4) };
  }

  /** Pixels to a unit of the diagram. */
  unit() {
    return parseFloat(getComputedStyle(this.scroller).fontSize) / 16;
  }

  /** @param {Step} step */
  laneOf(step) {
    if (step.kind === "cut") return 0;
    return isPrint(step) || step.column === undefined ? this.lanes - 1 : step.column;
  }

  /** @param {number} lane */
  y(lane) {
    return this.top + (lane + 0.5) * this.laneHeight;
  }

  /** @param {Step} step @param {Point} point @param {string} style */
  marble(step, { x, y }, style) {
    const [text, aside] = face(step);
    const [isSign, isState] = [step.kind in SIGNS || isPrint(step), STATES.includes(step.kind)];
    const [width, rx] = [marbleWidth([text, aside]), step.element === undefined || isState ? 6 : MARBLE / 2];
    const classes = [step.kind, isSign && "sign", isState && "holds", step.kind === "test" && step.value === "false" && "drop"];
    const transform = `translate(${x} ${y}) scale(${this.scale})`;
    return svg("g", { class: `marble ${classes.filter(Boolean).join(" ")}`, style, transform },
      svg("title", {}, step.label ? `${step.text}\n${step.value}` : step.text),
      svg("rect", { x: -width / 2, y: -MARBLE / 2, width, height: MARBLE, rx }),
      svg("text", {}, text, svg("tspan", {}, aside)));
  }

  /**
   * The line that leads to a step: from the same walk's last one, or from a stage back to the source that it stops.
   * @param {Step} step
   * @param {Point} to
   * @param {Map<number, Point>} latest
   * @param {string} style
   */
  link(step, to, latest, style) {
    /** @param {Point} from @param {string} classes */
    const line = (from, classes) => {
      const middle = (from.y + to.y) / 2;
      const d = `M${from.x} ${from.y} C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}`;
      return svg("path", { class: `link ${classes}`, d, style });
    };
    if (step.kind === "stop") return line({ x: to.x, y: this.y(step.target ?? 0) }, "stop");
    if (step.kind === "cut") return line({ x: to.x, y: this.y(this.lanes - 1) }, "cut");
    if (step.element === undefined) return null;
    const from = latest.get(step.walk);
    latest.set(step.walk, to);
    return from && line(from, "");
  }

  /**
   * Shows the steps up to the one at `index`, and nothing that would tell what comes after it.
   * @param {number} index
   */
  show(index) {
    for (const { step, nodes } of this.marks) {
      for (const node of nodes) {
        node.classList.toggle("later", step.index > index);
        node.classList.toggle("now", step.index === index);
      }
    }
    const past = this.marks.filter(({ step }) => step.index <= index);
    const current = past.find(({ step }) => step.index === index);
    const lane = current && (current.step.column ?? this.laneOf(current.step));
    const used = new Set(past.map(({ step }) => this.laneOf(step)));
    const hasSkipped = past.some(({ step }) => step.kind === "skip");
    this.labels.forEach((label, at) => {
      const { depth = 1, skipped } = this.columns[at] ?? {};
      label.classList.toggle("now", at === lane);
      for (const node of [label, this.tracks[at]]) {
        node.classList.toggle("later", depth > 0 && !used.has(at));
        node.classList.toggle("skipped", Boolean(skipped) && hasSkipped);
      }
    });
    fill(this.band, current ? { y: this.y(lane) - this.laneHeight / 2, height: this.laneHeight } : { height: 0 }, []);
    if (current) reveal(this.labels[lane], this.scroller.parentElement);

    const { scroller } = this;
    const x = (past.at(-1)?.x ?? 0) * this.unit();
    const margin = scroller.clientWidth / 4;
    if (x < scroller.scrollLeft + margin || x > scroller.scrollLeft + scroller.clientWidth - margin) {
      scroller.scrollLeft = x - scroller.clientWidth * 0.6;
    }
  }
}

/**
 * What a step's marble says, and in lighter type the fields that its stage reads.
 * @param {Step} step
 */
function face(step) {
  if (isPrint(step)) return [shorten(step.text.trim(), 12) || "↵", ""];
  const test = step.value === "true" ? "✓" : "✗";
  const marks = { drop: "✗", drops: `✗ ${step.count} more`, test, stop: "stop", throw: "throws", failed: "fails", duplicate: "taken" };
  const text = { ...SIGNS, ...marks }[step.kind] ?? shortenList(labelOf(step) ?? "done", step.kind === "end" ? 18 : 14);
  const showsReads = step.reads && !["change", "key", "map"].includes(step.kind);
  return [text, showsReads ? ` ${shorten(step.reads.map(({ value }) => value).join(" "), 10)}` : ""];
}

/** @param {string[]} texts */
function marbleWidth([text, aside]) {
  return Math.max(MARBLE, cells(text + aside) * 9.7 + 16);
}

