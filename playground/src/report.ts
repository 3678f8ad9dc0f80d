// An error or a warning, with the lines of code that it points at.

import { element } from "./dom.ts";
import type { Report } from "./protocol.ts";

export function showReport(report: Report, severity: "failure" | "warning"): HTMLElement {
  const parts = report.flatMap(({ message, places, help }, at) => [
    message && element(at === 0 ? "strong" : "p", {}, ...withCode(message)),
    ...places.map(({ line, code: [before, marked, after], label }) =>
      element("p", { class: "place" },
        element("span", {}, `line ${line}`),
        element("span", {},
          element("samp", {}, before, element("mark", {}, marked || " "), after),
          label && element("small", {}, ...withCode(label))))),
    help && element("p", { class: "advice" }, ...withCode(help)),
  ]);
  return element("div", { class: `report ${severity}` }, ...parts);
}

export const plainReport = (message: string): Report => [{ message, help: null, places: [] }];

/** A message in which what stands between backticks is code. */
export function withCode(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", {}, part) : part));
}
