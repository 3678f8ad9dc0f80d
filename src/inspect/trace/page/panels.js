// The panels under the diagram: the source, the output and the plan.

/** @param {string} name @param {string} title @param {Element} body */
function panel(name, title, body) {
  return html("section", { class: name }, html("h2", {}, title), body);
}

/**
 * Shows a source, with `span` marked if there is one.
 * @param {Element} section
 * @param {Trace["sources"]} sources
 * @param {Span} span
 */
function showSource(section, sources, span) {
  const source = sources[span?.source ?? 0];
  if (!source) return;
  const [heading, body] = section.children;
  heading.textContent = source.name === "-e" ? "Source" : source.name;
  if (!span) return body.replaceChildren(source.text);
  // Spans count bytes of UTF-8.
  const bytes = new TextEncoder().encode(source.text);
  /** @param {number} start @param {number} [end] */
  const part = (start, end) => new TextDecoder().decode(bytes.subarray(start, end));
  const mark = html("mark", {}, part(span.start, span.end));
  body.replaceChildren(part(0, span.start), mark, part(span.end));
  reveal(mark, body);
}

/** @param {Element} body @param {Step[]} past */
function showOutput(body, past) {
  /** @param {Step} step */
  const piece = (step) => html(step === past.at(-1) ? "mark" : "span", { class: step.kind }, step.text);
  body.replaceChildren();
  fill(body, {}, past.filter(isPrint).map(piece));
  body.scrollTop = body.scrollHeight;
}

/**
 * What the rules made of a pipeline would give its course away, so that waits until it `hasEnded`.
 * @param {Element} body
 * @param {Pipeline} pipeline
 * @param {boolean} hasEnded
 */
function showPlan(body, { written, rules, optimized, parallel }, hasEnded) {
  /** @param {Stage[]} stages @param {Stage[]} others */
  const chain = (stages, others) => {
    /** @param {Stage} stage */
    const classes = (stage) => (others.some((other) => other.label === stage.label && other.index === stage.index) ? "" : "changed");
    /** @param {Stage} stage */
    const box = (stage) => html("code", { class: classes(stage), title: stage.flags.join(" ") }, stage.label);
    return fill(html("div"), { class: "chain" }, stages.flatMap((stage, at) => (at ? ["→", box(stage)] : [box(stage)])));
  };
  body.replaceChildren(html("span", {}, "written"), chain(written, hasEnded ? optimized : written), html("span", {}, "rules"));
  if (!hasEnded) return body.append(html("p", { class: "faint" }, "shown when the pipeline ends"));
  const reasons = rules.map(({ name, on, reason }) => html("p", {}, html("b", {}, name), ` on ${on}: ${reason}`));
  body.append(
    fill(html("div"), {}, reasons.length ? reasons : [html("p", {}, "none fired")]),
    html("span", {}, parallel ? "in parallel" : "optimized"), chain(optimized, written));
}

