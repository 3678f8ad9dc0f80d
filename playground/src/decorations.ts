// What the editor draws over the text.

import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Range } from "./protocol.ts";

/** Where an exercise's three dots stand, if they do. Those of a varargs parameter follow a type at once. */
export function findBlank(state: EditorState): Range | undefined {
  const from = state.doc.toString().search(/(?<=[\s(])\.\.\.(?=[;)]|\s*\n)/);
  return from < 0 ? undefined : [from, from + 3];
}

export function selectBlank(view: EditorView): void {
  const blank = findBlank(view.state);
  if (blank) view.dispatch({ selection: { anchor: blank[0], head: blank[1] } });
}

const mark = (name: string, [from, to]: Range = [0, 0]): DecorationSet =>
  from < to ? Decoration.set(Decoration.mark({ class: name }).range(from, to)) : Decoration.none;

/** The dots look like a slot, and a click selects them so that typing replaces them. */
export const blankSlot: Extension = [
  EditorView.decorations.compute(["doc"], (state) => mark("blank", findBlank(state))),
  EditorView.domEventHandlers({
    click(_, view) {
      const [{ head, empty }, blank] = [view.state.selection.main, findBlank(view.state)];
      if (empty && blank && head >= blank[0] && head <= blank[1] + 1) selectBlank(view);
    },
  }),
];

export const setStep = StateEffect.define<Range | undefined>();

/** The code of the trace's current step. An edit removes it, since it may no longer be the code that ran. */
export const stepMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((it) => it.is(setStep));
    return effect ? mark("step", effect.value) : change.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A long line wraps under its own beginning, so that code keeps its shape on a phone. */
export const hangingWrap: Extension = [
  EditorView.lineWrapping,
  EditorView.decorations.compute(["doc"], ({ doc }) => {
    const lines = Array.from({ length: doc.lines }, (_, at) => doc.line(at + 1));
    return Decoration.set(lines.map(({ text, from }) => {
      const style = `--hang: ${Math.min(text.search(/[^ ]|$/), 16) + 2}ch`;
      return Decoration.line({ attributes: { style } }).range(from);
    }));
  }),
];
