// Building the page. Text is only ever appended as a string, which the browser never reads as markup.

import type { Prose } from "./protocol.ts";

type Child = Node | string | null | undefined | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) node.setAttribute(name, String(value));
  return fill(node, ...children);
}

/** Replaces what a node holds. */
export function fill<Parent extends Element>(node: Parent, ...children: Child[]): Parent {
  node.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return node;
}

export function button(label: string, action: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", action);
  return node;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

export function prose(nodes: Prose): (Node | string)[] {
  return nodes.map((node) =>
    typeof node === "string" ? node : element(node.tag, { href: node.href, start: node.start }, ...prose(node.children)),
  );
}

/** Shows a message until it is dismissed. */
export function warn(message: string): void {
  byId("warning-text").textContent = message;
  byId("warning").hidden = false;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
