// The JSON of `leat trace --json`, which docs/trace.md describes. A trace of the first release lacks some fields.

interface Trace {
  version: number;
  sources: { name: string; text: string }[];
  pipelines: Pipeline[];
  steps: Omit<Step, "index">[];
  legend?: { label: string; value: string }[];
}

interface Pipeline {
  parallel: boolean;
  columns: Column[];
  parts?: Part[];
  written: Stage[];
  optimized: Stage[];
  rules: { name: string; on: string; reason: string }[];
}

interface Column {
  label: string;
  code: string;
  after?: string[];
  flags: string[];
  depth: number;
  detail?: boolean;
  reads?: string[];
  skipped: string | null;
  span: Span | null;
}

interface Part {
  whole: number | null;
  size: number | null;
  label: string;
  cut: boolean;
}

interface Stage {
  label: string;
  index: number;
  flags: string[];
}

interface Span {
  source: number;
  line: number;
  start: number;
  end: number;
}

interface Step {
  /** Its position among all steps, which the view adds. */
  index: number;
  kind: string;
  text: string;
  row: number;
  worker: string;
  pipeline?: number;
  column?: number;
  target?: number;
  value?: string;
  label?: string;
  reads?: { name: string; value: string }[];
  keys?: string[];
  walk?: number;
  element?: number;
  chunk?: number;
  parts?: number[];
  count?: number;
  span?: Span;
}
