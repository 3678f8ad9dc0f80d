// Moving through the trace, and the panels that follow the current step.

const trace = JSON.parse(byId("trace").textContent);
const steps = trace.steps.map((step, index) => ({ ...step, index }));
/** How many steps have happened. */
let position = 0;
let shown = { pipeline: undefined, diagram: undefined };
let timer;

function goTo(wanted) {
  position = Math.max(0, Math.min(steps.length, wanted));
  const step = steps[position - 1];
  const pipeline = steps.slice(0, position).findLast((it) => it.pipeline !== undefined)?.pipeline ?? 0;
  if (pipeline !== shown.pipeline && trace.pipelines.length) showPipeline(pipeline);
  shown.diagram?.show(position - 1);
  showCaption(step);
  showSource(trace.pipelines[step?.pipeline]?.columns[step.column]?.span);
  showOutput();
  byId("slider").value = position;
  byId("counter").textContent = `${position} / ${steps.length}`;
  for (const id of ["first", "back"]) byId(id).disabled = position === 0;
  for (const id of ["next", "last"]) byId(id).disabled = position === steps.length;
}

function showPipeline(index) {
  const pipeline = trace.pipelines[index];
  const own = steps.filter((step) => step.pipeline === index);
  shown = { pipeline: index, diagram: new Diagram(pipeline, own, (step) => jumpTo(step + 1)) };
  [...byId("tabs").children].forEach((tab, at) => tab.setAttribute("aria-current", at === index));
  showPlan(pipeline);
}

function showCaption(step) {
  let text = trace.pipelines.length ? "Press → to step, or space to play." : "No pipeline ran: a stream needs a terminal operation.";
  if (step) text = isPrint(step) ? `prints: ${step.text}` : step.text;
  if (step?.chunk !== undefined) text = `${step.worker}, chunk ${step.chunk}: ${text}`;
  byId("caption").textContent = text;
  byId("caption").className = `${text.length > 85 ? "long" : ""} ${["throw", "failed"].includes(step?.kind) ? "alarm" : ""}`;
}

function showSource(span) {
  const source = trace.sources[span?.source ?? 0];
  if (!source) return;
  byId("source-name").textContent = source.name === "-e" ? "Source" : source.name;
  if (!span) return byId("source").replaceChildren(source.text);
  // Spans count bytes of UTF-8.
  const bytes = new TextEncoder().encode(source.text);
  const part = (start, end) => new TextDecoder().decode(bytes.subarray(start, end));
  const mark = html("mark", {}, part(span.start, span.end));
  const panel = byId("source");
  panel.replaceChildren(part(0, span.start), mark, part(span.end));
  if (mark.offsetTop < panel.scrollTop || mark.offsetTop + mark.offsetHeight > panel.scrollTop + panel.clientHeight) {
    panel.scrollTop = mark.offsetTop - panel.clientHeight / 3;
  }
}

function showOutput() {
  const piece = (step) => html(step.index === position - 1 ? "mark" : "span", { class: step.kind }, step.text);
  const panel = byId("output");
  panel.replaceChildren();
  fill(panel, {}, steps.slice(0, position).filter(isPrint).map(piece));
  panel.scrollTop = panel.scrollHeight;
}

function showPlan({ written, rules, optimized, parallel }) {
  const chain = (stages, others) => {
    const classes = (stage) => (others.some((other) => other.label === stage.label && other.index === stage.index) ? "" : "changed");
    const box = (stage) => html("code", { class: classes(stage), title: stage.flags.join(" ") }, stage.label);
    return fill(html("div"), { class: "chain" }, stages.flatMap((stage, at) => (at ? ["→", box(stage)] : [box(stage)])));
  };
  const reasons = rules.map(({ name, on, reason }) => html("p", {}, html("b", {}, name), ` on ${on}: ${reason}`));
  byId("plan").replaceChildren(
    html("span", {}, "written"), chain(written, optimized),
    html("span", {}, "rules"), fill(html("div"), {}, reasons.length ? reasons : [html("p", {}, "none fired")]),
    html("span", {}, parallel ? "in parallel" : "optimized"), chain(optimized, written));
}

function jumpTo(wanted) {
  pause();
  goTo(wanted);
}

function pause() {
  timer = clearTimeout(timer);
  byId("play").textContent = "Play";
}

function play() {
  goTo(position === steps.length ? 1 : position + 1);
  if (position === steps.length) return pause();
  byId("play").textContent = "Pause";
  timer = setTimeout(play, Number(byId("speed").value));
}

/** The position at the end of the next row, or of the one before. */
function rowEnd(direction) {
  let at = position + direction;
  while (at > 0 && at < steps.length && steps[at].row === steps[at - 1].row) at += direction;
  return at;
}

const actions = {
  first: () => jumpTo(0),
  back: () => jumpTo(position - 1),
  play: () => (timer ? pause() : play()),
  next: () => jumpTo(position + 1),
  last: () => jumpTo(steps.length),
};
// A presenter's clicker sends Page Up and Page Down.
const keys = {
  Home: actions.first, ArrowLeft: actions.back, PageUp: actions.back, " ": actions.play,
  End: actions.last, ArrowRight: actions.next, PageDown: actions.next,
  ArrowUp: () => jumpTo(rowEnd(-1)), ArrowDown: () => jumpTo(rowEnd(1)),
};

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
addEventListener("keydown", (event) => {
  if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey || event.target === byId("speed")) return;
  event.preventDefault();
  keys[event.key]();
});
addEventListener("resize", () => {
  shown.pipeline = undefined;
  goTo(position);
});
byId("speed").addEventListener("change", (event) => event.target.blur());
byId("slider").addEventListener("input", (event) => jumpTo(Number(event.target.value)));
byId("slider").max = steps.length;
byId("diagram").style.display = trace.pipelines.length ? "" : "none";
for (const index of trace.pipelines.length > 1 ? trace.pipelines.keys() : []) {
  const tab = html("button", {}, trace.pipelines.length > 3 ? `${index + 1}` : `Pipeline ${index + 1}`);
  tab.addEventListener("click", () => jumpTo(steps.findIndex((step) => step.pipeline === index) + 1));
  byId("tabs").append(tab);
}
goTo(Number.parseInt(location.hash.slice(1)) || 0);
