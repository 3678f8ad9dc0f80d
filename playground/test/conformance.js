// The conformance cases and the course, in the site's own worker.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { ROOT, visit } from "./support.js";

const CONFORMANCE = join(ROOT, "tests/conformance");

/** The cases whose output needs two calls to be under way at once. */
const NEED_THREADS = new Set(["map-concurrent-overlaps-its-calls"]);

/** Gives the page a function `ask(request)`. */
async function startWorker([engine, script, files]) {
  const module = await WebAssembly.compileStreaming(fetch(engine));
  let worker;
  window.ask = (request) => new Promise((resolve) => {
    if (!worker) {
      worker = new Worker(script);
      worker.postMessage({ module });
      worker.postMessage({ files: new Map(files.map(([path, bytes]) => [path, new Uint8Array(bytes)])) });
    }
    let printed = "";
    worker.onmessage = ({ data: { stream, text, answer, crash } }) => {
      if (stream === "out") printed += text;
      if (crash) worker = worker.terminate();
      if (!stream) resolve({ printed, crash, answer: answer && JSON.parse(answer) });
    };
    worker.postMessage({ request });
  });
}

async function openEngine(t, site) {
  const page = await visit(t, site);
  const asset = (name) => `leat-assets/${readdirSync(join(site.folder, "leat-assets")).find((file) => file.startsWith(name))}`;
  const paths = readdirSync(join(CONFORMANCE, "data"), { recursive: true }).map((path) => `data/${path}`);
  const files = paths.filter((path) => statSync(join(CONFORMANCE, path)).isFile());
  await page.evaluate(startWorker, [asset("engine"), asset("worker"), files.map((path) => [path, [...readFileSync(join(CONFORMANCE, path))]])]);
  return (requests) => page.evaluate(async (all) => {
    const replies = [];
    for (const request of all) replies.push(await window.ask(request));
    return replies.map(({ answer, ...rest }) => ({ ...rest, answer: answer?.trace ? { ...answer, trace: true } : answer }));
  }, requests);
}

function readCases(file) {
  const dialects = { leat: ["leat"], java: ["java"] }[file.split("-")[0]] ?? ["leat", "java"];
  const bodies = readFileSync(join(CONFORMANCE, "cases", file), "utf8").split(/^=== /m).slice(1);
  return bodies.flatMap((body) => {
    const [, name, text, output] = /^(.*?)\n(.*?)^--- output\n(.*)$(?!\n)/ms.exec(body);
    return dialects.map((dialect) => ({ name, script: { text, dialect }, output }));
  });
}

const plain = (text) => text.replaceAll(/\r\n?/g, "\n").replace(/\n+$/, "");

export function testEngine(site) {
  test("the conformance cases pass, with a trace and without", async (t) => {
    const ask = await openEngine(t, site);
    const cases = readdirSync(join(CONFORMANCE, "cases")).flatMap(readCases).filter(({ name }) => !NEED_THREADS.has(name));
    assert(cases.length > 1000);
    const failures = [];
    for (const watch of [undefined, "trace"]) {
      const replies = await ask(cases.map(({ script }) => ({ ask: "run", script, watch, milliseconds: 30_000 })));
      replies.forEach(({ printed, crash, answer }, at) => {
        const { name, script, output } = cases[at];
        const fault = crash ?? answer.failure?.report[0].message ?? (plain(printed) !== plain(output) && `it printed\n${printed}\nand not\n${output}`);
        if (fault) failures.push(`${name} (${script.dialect}, ${watch ?? "plain"}): ${fault}`);
      });
    }
    t.diagnostic(`${new Set(cases.map(({ name }) => name)).size} cases, ${2 * cases.length} runs`);
    assert.equal(failures.length, 0, failures.join("\n\n"));
  });

  test("every lesson prints what it says, and every solution is right", async (t) => {
    const ask = await openEngine(t, site);
    const [{ answer: units }] = await ask([{ ask: "course", files: null }]);
    const replies = await ask(units.map(({ exercise, text, dialect }, unit) => exercise
      ? { ask: "judge", files: null, unit, answer: exercise.solution }
      : { ask: "run", script: { text, dialect }, watch: "trace", milliseconds: 30_000 }));
    const files = readdirSync(join(ROOT, "lessons"));
    units.forEach(({ name, exercise }, at) => {
      if (exercise) return assert.equal(replies[at].answer.mistake, null, name);
      const lesson = readFileSync(join(ROOT, "lessons", files.find((file) => file.slice(3) === `${name}.md`)), "utf8");
      assert.equal(replies[at].printed, /```text\n(.*?)```/s.exec(lesson)[1], name);
    });
  });
}
