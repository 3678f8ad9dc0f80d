// Colouring code by its tokens. That needs no valid syntax, so it serves both dialects and unfinished text.

import { StreamLanguage } from "@codemirror/language";
import { java } from "@codemirror/legacy-modes/mode/clike";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";

import { element } from "./dom.ts";

/** Browsers take very long to edit a line that has thousands of colours. */
const LONGEST_LINE = 1000;

export const language = StreamLanguage.define({
  ...java,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*[{}]$/ },
  token(stream, state) {
    if (stream.pos > LONGEST_LINE) {
      stream.skipToEnd();
      return null;
    }
    const isMember = /(\.|::)$/.test(stream.string.slice(Math.max(0, stream.pos - 2), stream.pos));
    const style = java.token(stream, state);
    const word = stream.current();
    if (!/^[\p{L}_$]/u.test(word) || style === "string" || style === "comment") return style;
    if (/^\p{Lu}/u.test(word)) return "type";
    if (!isMember && /^(var|record|sealed|permits|yield)$/.test(word)) return "keyword";
    if (isMember || (/^(variable|def)$/.test(style ?? "") && stream.peek() === "(")) return "propertyName";
    return style === "type" ? "keyword" : style;
  },
});

export const highlighter = tagHighlighter([
  { tag: [tags.keyword, tags.atom, tags.meta], class: "keyword" },
  { tag: tags.typeName, class: "type" },
  { tag: tags.propertyName, class: "method" },
  { tag: tags.string, class: "string" },
  { tag: tags.number, class: "number" },
  { tag: tags.comment, class: "comment" },
]);

/** Code that is only shown. */
export function codeBlock(code: string): HTMLElement {
  const block = element("pre", { class: "code" });
  const put = (text: string, classes: string): void => block.append(classes ? element("span", { class: classes }, text) : text);
  highlightCode(code, language.parser.parse(code), highlighter, put, () => block.append("\n"));
  return block;
}
