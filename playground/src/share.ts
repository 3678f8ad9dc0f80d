// The dialog that gives links.

import { type Address, linkTo } from "./address.ts";
import { button, byId, element, fill } from "./dom.ts";

export function share({ script, step, lesson }: Address): void {
  const embedded = linkTo({ script, step, isEmbedded: true }).replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const frame = `<iframe src="${embedded}" title="leat" width="960" height="540" style="border: 0"></iframe>`;
  fill(byId("links"),
    lesson !== undefined && field("lesson-link", "A link to this part of the course", linkTo({ lesson })),
    script && field("link", `A link to this script${step === undefined ? "" : `, at step ${step}`}`, linkTo({ script, step })),
    script && field("embed-code", "The same in a slide or a course page", frame));
  byId<HTMLDialogElement>("share-dialog").showModal();
  byId("links").querySelector("button")?.focus();
}

function field(id: string, label: string, text: string): HTMLElement {
  const input = element("input", { id, readonly: "", value: text });
  input.addEventListener("focus", () => input.select());
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    } catch {
      // A page that is not served over HTTPS has no clipboard.
      input.focus();
      copy.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    }
  }, { "aria-live": "polite" });
  return element("div", { class: "field" }, element("label", { for: id }, label), input, copy);
}
