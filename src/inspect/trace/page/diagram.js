// The marble diagram of one pipeline: a lane for each stage, and time running to the right. 16 units are 1rem.

const MARBLE = 30;
const HUES = [215, 32, 145, 285, 185, 335, 55, 250, 100, 10];
const SIGNS = {
  begin: "start", exhausted: "end", close: "close", barrier: "full", skip: "skip", opened: "open", closed: "close", cut: "…",
};

class Diagram {
  /** `steps` are those of this pipeline, each with its `index` in the whole trace. */
  constructor(pipeline, steps, onPick) {
    const isParallel = steps.some((step) => step.chunk !== undefined);
    const hasEffects = steps.some((step) => isPrint(step) || step.column === undefined && step.kind !== "cut");
    this.columns = pipeline.columns;
    this.top = isParallel ? 34 : 0;
    this.lanes = this.columns.length + (hasEffects ? 1 : 0);
    this.laneHeight = Math.max(38, Math.min(64, 340 / this.lanes));
    this.parts = [];
    this.drawLabels(hasEffects);
    this.draw(steps, onPick);
  }

  drawLabels(hasEffects) {
    const label = (classes, depth, code, note) => {
      const style = `--lane: ${this.laneHeight / 16}rem; --depth: ${Math.min(depth, 4)}`;
      return html("div", { class: `label ${classes}`, style, title: code }, html("code", {}, code), html("small", {}, note));
    };
    this.labels = this.columns.map(({ code, depth, flags, skipped }) =>
      label(`${depth ? "inner" : ""} ${skipped ? "skipped" : ""}`, depth, code, skipped ?? flags.join(" ")));
    if (hasEffects) this.labels.push(label("extra", 0, "effects", ""));
    byId("labels").replaceChildren();
    fill(byId("labels"), { style: `padding-top: ${this.top / 16}rem` }, this.labels);
  }

  draw(steps, onPick) {
    const { slots, width } = this.layOut(steps);
    const height = this.top + this.lanes * this.laneHeight;
    const tracks = this.labels.map((_, lane) => {
      const { depth, skipped } = this.columns[lane] ?? {};
      const classes = `track ${depth ? "inner" : ""} ${skipped ? "skipped" : ""}`;
      return svg("line", { class: classes, x1: 0, x2: width, y1: this.y(lane), y2: this.y(lane) });
    });
    const [links, marbles, latest, hues] = [svg("g"), svg("g"), new Map(), new Map()];
    for (const step of steps) {
      const slot = slots.get(step.row);
      const point = { x: slot.x, y: this.y(this.laneOf(step)) };
      if (step.element !== undefined && !hues.has(step.element)) hues.set(step.element, HUES[hues.size % HUES.length]);
      const style = `--hue: ${hues.get(step.element) ?? 0}`;
      const nodes = [this.marble(step, point, style)];
      nodes[0].addEventListener("click", () => onPick(step.index));
      if (this.top && step.chunk !== undefined && step === slot.first) nodes.push(this.worker(step, point));
      fill(marbles, {}, nodes);
      const link = this.link(step, point, latest, style);
      if (link) nodes.push(links.appendChild(link));
      this.parts.push({ step, nodes, x: point.x });
    }
    this.band = svg("rect", { class: "band", x: 0, width, height: 0 });
    const frame = { viewBox: `0 0 ${width} ${height}`, style: `width: ${width / 16}rem; height: ${height / 16}rem` };
    byId("scroller").replaceChildren(svg("svg", frame, this.band, ...tracks, links, marbles));
  }

  /** Gives each row of the trace a place in time, spread out if there is room, and a little smaller if that fits. */
  layOut(steps) {
    const slots = new Map();
    for (const step of [...steps].sort((left, right) => left.row - right.row)) {
      if (!slots.has(step.row)) slots.set(step.row, { first: step, width: step.chunk === undefined ? 0 : 66 });
      const slot = slots.get(step.row);
      slot.width = Math.max(slot.width, marbleWidth(face(step)));
    }
    const room = byId("scroller").clientWidth / unit() - 14;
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

  laneOf(step) {
    if (step.kind === "cut") return 0;
    return isPrint(step) || step.column === undefined ? this.lanes - 1 : step.column;
  }

  y(lane) {
    return this.top + (lane + 0.5) * this.laneHeight;
  }

  marble(step, { x, y }, style) {
    const [text, isSign] = [face(step), step.kind in SIGNS || isPrint(step)];
    const [width, rx] = [marbleWidth(text), step.element === undefined ? 6 : MARBLE / 2];
    const transform = `translate(${x} ${y}) scale(${this.scale})`;
    return svg("g", { class: `marble ${step.kind} ${isSign ? "sign" : ""}`, style, transform },
      svg("title", {}, step.text),
      svg("rect", { x: -width / 2, y: -MARBLE / 2, width, height: MARBLE, rx }),
      svg("text", {}, text));
  }

  worker(step, { x }) {
    const line = (y, text) => svg("text", { class: "small", x, y }, text);
    return svg("g", {}, line(10, step.worker), line(25, `chunk ${step.chunk}`));
  }

  /** The line that leads to a step: from the same walk's last one, or from a stage back to the source that it stops. */
  link(step, to, latest, style) {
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

  /** Shows the steps up to the one at `index`. */
  show(index) {
    for (const { step, nodes } of this.parts) {
      for (const node of nodes) {
        node.classList.toggle("later", step.index > index);
        node.classList.toggle("now", step.index === index);
      }
    }
    const current = this.parts.find(({ step }) => step.index === index);
    const lane = current && (current.step.column ?? this.laneOf(current.step));
    this.labels.forEach((label, at) => label.classList.toggle("now", at === lane));
    fill(this.band, current ? { y: this.y(lane) - this.laneHeight / 2, height: this.laneHeight } : { height: 0 }, []);
    this.labels[lane]?.scrollIntoView({ block: "nearest" });

    const scroller = byId("scroller");
    const x = (this.parts.findLast(({ step }) => step.index <= index)?.x ?? 0) * unit();
    const margin = scroller.clientWidth / 6;
    if (x < scroller.scrollLeft + margin || x > scroller.scrollLeft + scroller.clientWidth - margin) {
      scroller.scrollLeft = x - scroller.clientWidth / 2;
    }
  }
}

/** What a step's marble says. */
function face(step) {
  if (isPrint(step)) return shorten(step.text.trim(), 12) || "↵";
  const fixed = { ...SIGNS, drop: "✗", stop: "stop", throw: "throws", failed: "fails" }[step.kind];
  return fixed ?? shorten(step.value ?? "done", step.kind === "end" ? 26 : 14);
}

function marbleWidth(text) {
  // East Asian characters and emoji take about two cells.
  const cells = [...text].reduce((sum, character) => sum + (character.codePointAt(0) < 0x2e80 ? 1 : 2), 0);
  return Math.max(MARBLE, cells * 9.7 + 16);
}

/** Pixels to a unit of the diagram. */
function unit() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}

