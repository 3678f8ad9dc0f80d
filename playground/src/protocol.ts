// What the page, the worker and the engine say to each other. `engine/src` is the other side of `Requests`.

export type Dialect = "java" | "leat";

export interface Script {
  text: string;
  dialect: Dialect;
}

/** Positions in a script, in units of UTF-16. */
export type Range = [from: number, to: number];

export interface Problem {
  range: Range;
  severity: "note" | "warning" | "error";
  message: string;
  help: string | null;
  lint: string | null;
}

export interface Offer {
  name: string;
  kind: string;
  brackets: string;
  signature: string;
  help: string | null;
}

export interface Description {
  range: Range;
  type: string | null;
  signature: string | null;
  help: string | null;
  example: [script: string, value: string] | null;
}

/** An error or a warning, and then those that belong to it. */
export type Report = {
  message: string;
  help: string | null;
  places: { line: number; code: [before: string, marked: string, after: string]; label: string | null }[];
}[];

export interface Failure {
  kind: "compile" | "memory" | "time" | "other";
  report: Report;
  range: Range | null;
}

export interface Outcome {
  value?: string | null;
  failure: Failure | null;
  /** The text of `leat trace --json`. */
  trace?: string | null;
  plan?: string | null;
}

export type Prose = (string | { tag: keyof HTMLElementTagNameMap; href?: string; start?: number; children: Prose })[];

export interface Exercise {
  checks: { call: string; gives: string | null }[];
  hints: Prose[];
  solution: string | null;
}

/** A lesson or an exercise. */
export interface Unit extends Script {
  id: string;
  name: string;
  title: string;
  introduction: Prose;
  explanation: Prose;
  exercise: Exercise | null;
}

export interface Mistake {
  check: number | null;
  message: string;
  remark: string | null;
  results: [expected: string, found: string] | null;
  report: Report | null;
}

export interface Verdict {
  passed: number;
  mistake: Mistake | null;
  trace: string | null;
}

/** A lecturer's Markdown files, or `null` for the built-in course. */
export type CourseFiles = [name: string, text: string][] | null;

export interface Requests {
  check(request: { script: Script }): Problem[];
  complete(request: { script: Script; at: number }): { from: number; offers: Offer[] };
  describe(request: { script: Script; at: number }): Description | null;
  run(request: { script: Script; milliseconds: number; watch?: "trace" | "plan"; stopAfter?: number }): Outcome;
  course(request: { files: CourseFiles }): Unit[];
  judge(request: { files: CourseFiles; unit: number; answer: string }): Verdict;
  /** Where a prediction first goes wrong. */
  compare(request: { predicted: string; output: string }): string | null;
}

/** The text of a warning is a `Report` in JSON. */
export type Stream = "out" | "err" | "warning" | "note";

export type Files = ReadonlyMap<string, Uint8Array>;

export type ToWorker = { module: WebAssembly.Module } | { files: Files } | { request: { ask: keyof Requests } };

/** Each request gets one `answer` or one `crash`, in order. */
export type FromWorker = { stream: Stream; text: string } | { answer: string } | { crash: string };

/** What the build adds to the page: the course, and the sample files in base64. */
export interface Material {
  course: CourseFiles;
  files: [path: string, bytes: string][];
}
