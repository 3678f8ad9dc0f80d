// Errors, lints, completion and help on hover. The engine knows them all; this only shows them.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertBracket,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintGutter, lintKeymap } from "@codemirror/lint";
import type { EditorState, Extension } from "@codemirror/state";
import { activateHover, type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";

import { findBlank } from "./decorations.ts";
import { element } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { codeBlock } from "./highlight.ts";
import type { Dialect, Offer, Problem, Script } from "./protocol.ts";
import { withCode } from "./report.ts";

export function assistance(engine: Engine, dialect: Dialect): Extension {
  const scriptOf = (state: EditorState): Script => ({ text: state.doc.toString(), dialect });

  async function check({ state }: EditorView): Promise<Diagnostic[]> {
    const problems = await engine.ask("check", { script: scriptOf(state) }).catch(() => []);
    const blank = findBlank(state);
    const isAboutBlank = ({ range: [from] }: Problem): boolean => blank !== undefined && from >= blank[0] - 2 && from <= blank[1];
    return problems.filter((problem) => !isAboutBlank(problem)).map(diagnostic);
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/(?:[^\d\s.]\.|^\s*\.|::|\["|\w[\w$])[\w$]*$/)) return null;
    const found = await engine.ask("complete", { script: scriptOf(context.state), at: context.pos }).catch(() => null);
    return found && { from: found.from, options: found.offers.map(completion) };
  }

  async function describe(view: EditorView, at: number, side: number): Promise<Tooltip | null> {
    const request = { script: scriptOf(view.state), at: Math.max(0, side < 0 ? at - 1 : at) };
    const found = await engine.ask("describe", request).catch(() => null);
    if (!found) return null;
    const { range: [pos, end], type, signature, help, example } = found;
    const name = signature ?? view.state.sliceDoc(pos, end);
    const dom = element("div", { class: "help" },
      codeBlock(type ? `${type} ${name}` : name),
      help && element("p", {}, ...withCode(help)),
      example && codeBlock(`${example[0]}\n// gives ${example[1]}`));
    return { pos, end, above: true, create: () => ({ dom }) };
  }

  const describeCursor = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, { until: (change) => change.docChanged || Boolean(change.selection) });
    return true;
  };
  return [
    linter(check, { delay: 500 }),
    lintGutter(),
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(describe, { hideOnChange: true }),
    keymap.of([{ key: "Tab", run: acceptCompletion }, { key: "Mod-i", run: describeCursor, preventDefault: true }, ...lintKeymap]),
  ];
}

function diagnostic({ range: [from, to], severity, message, help, lint }: Problem): Diagnostic {
  return {
    from,
    to,
    message,
    severity: severity === "note" ? "info" : severity,
    source: lint ?? undefined,
    renderMessage: () => element("div", {}, ...withCode(message), help && element("p", { class: "advice" }, ...withCode(help))),
  };
}

function completion({ name, kind, brackets, signature, help }: Offer): Completion {
  return {
    label: name,
    detail: signature.startsWith(name) ? signature.slice(name.length) : undefined,
    boost: kind === "variable" || kind === "property" ? 1 : 0,
    info: help ? () => element("div", {}, ...withCode(help)) : undefined,
    apply(view, _, from, to) {
      const isClosed = brackets === "(" || view.state.sliceDoc(to).startsWith(brackets);
      view.dispatch(insertCompletionText(view.state, isClosed ? name : name + brackets, from, to));
      // As if it were typed, so that its closing bracket can be typed over.
      if (brackets === "(") view.dispatch(insertBracket(view.state, "(") ?? view.state.replaceSelection("("));
    },
  };
}
