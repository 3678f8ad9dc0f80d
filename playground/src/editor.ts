// The editor, with the switch for its dialect.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";

import { assistance } from "./assistance.ts";
import { blankSlot, hangingWrap, selectBlank, setStep, stepMark } from "./decorations.ts";
import { byId } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { highlighter, language } from "./highlight.ts";
import type { Dialect, Range, Script } from "./protocol.ts";

export class Editor {
  /** Called when the user changes the text or the dialect. */
  onChange: (script: Script) => void = () => {};
  private dialect: Dialect = "java";
  private readonly view = new EditorView({ parent: byId("editor") });
  private readonly assisted = new Compartment();
  private readonly switches = [...byId("dialect").querySelectorAll("input")];

  constructor(private readonly assistant: Engine) {
    byId("dialect").addEventListener("change", () => {
      this.dialect = this.switches.find((it) => it.checked)?.value === "leat" ? "leat" : "java";
      this.view.dispatch({ effects: this.assisted.reconfigure(assistance(assistant, this.dialect)) });
      this.onChange(this.script);
    });
  }

  get script(): Script {
    return { text: this.view.state.doc.toString(), dialect: this.dialect };
  }

  /** Shows another script, with a history of its own. */
  open({ text, dialect }: Script): void {
    this.dialect = dialect === "leat" ? dialect : "java";
    for (const it of this.switches) it.checked = it.value === this.dialect;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
  }

  /** Replaces the text, as an edit that can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  select([anchor, head]: Range): void {
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  mark(range?: Range): void {
    this.view.dispatch({ effects: setStep.of(range) });
  }

  /** Selects an exercise's three dots if they are still there, so that typing replaces them. */
  selectBlank(): void {
    selectBlank(this.view);
  }

  private extensions(): Extension {
    // The page runs the script on Mod-Enter, and Mod-i shows help.
    const keys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter" && key !== "Mod-i");
    return [
      [lineNumbers(), highlightSpecialChars(), history(), hangingWrap, tooltips({ parent: document.body })],
      [language, syntaxHighlighting(highlighter), indentUnit.of("    "), indentOnInput(), bracketMatching(), closeBrackets()],
      this.assisted.of(assistance(this.assistant, this.dialect)),
      [blankSlot, stepMark],
      keymap.of([...closeBracketsKeymap, ...keys, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorView.updateListener.of((update) => update.docChanged && this.onChange(this.script)),
    ];
  }
}
