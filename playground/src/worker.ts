// The engine's thread. It answers one request at a time, and the page stops a run by ending it.

import { ask, clearFiles, initSync, writeFile } from "../generated/engine.js";
import type { Files, FromWorker, Stream, ToWorker } from "./protocol.ts";

/** A page that was sent more than this would be too busy to notice Stop. */
const MOST_PRINTS = 10_000;
const MOST_CHARACTERS = 500_000;

let files: Files = new Map();
let areFilesFresh = false;
let [prints, characters] = [0, 0];
let panic = "";

const send = (message: FromWorker): void => postMessage(message);

function leatPrint(stream: Stream | "panic", text: string): void {
  if (stream === "panic") {
    panic = text;
  } else if (prints < MOST_PRINTS && characters <= MOST_CHARACTERS) {
    send({ stream, text: stream === "warning" ? text : text.slice(0, MOST_CHARACTERS - characters) });
    [prints, characters] = [prints + 1, characters + text.length];
    if (prints === MOST_PRINTS || characters > MOST_CHARACTERS) {
      send({ stream: "note", text: "The rest of the output is not shown." });
    }
  }
}

function answer(request: { ask: string }): string {
  if (!areFilesFresh) {
    clearFiles();
    for (const [path, bytes] of files) writeFile(path, bytes);
  }
  // What one run writes, the next does not see.
  areFilesFresh = request.ask !== "run";
  [prints, characters] = [0, 0];
  // Half of a surrogate pair is not valid in the engine's JSON.
  return ask(JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value)));
}

function explain(error: unknown): string {
  // Firefox has an error class of its own for a full stack.
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return "the script is nested too deeply for this browser's stack";
  }
  if (panic) return `leat has a bug: it ${panic}`;
  if (error instanceof WebAssembly.RuntimeError) return "the browser has no more memory for this script";
  return error instanceof Error ? error.message : String(error);
}

Object.assign(globalThis, { leatPrint });
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("module" in data) initSync(data);
    else if ("files" in data) [files, areFilesFresh] = [data.files, false];
    else send({ answer: answer(data.request) });
  } catch (error) {
    send({ crash: explain(error) });
  }
});
