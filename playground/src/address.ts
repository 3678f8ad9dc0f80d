// What a link says. All of it stands after the `#`, which browsers send to no server.

import type { Script } from "./protocol.ts";

export interface Address {
  script?: Script;
  /** The name or the number of a lesson or an exercise. */
  lesson?: string;
  step?: number;
  isEmbedded?: boolean;
}

/** @throws If the script in it is damaged. */
export function parseAddress(hash: string): Address {
  const fields = new URLSearchParams(hash.replace(/^#/, ""));
  const [code, step] = [fields.get("code"), fields.get("step") ?? ""];
  const dialect = fields.get("dialect") === "leat" ? "leat" : "java";
  return {
    script: code === null ? undefined : { text: new TextDecoder("utf-8", { fatal: true }).decode(decode(code)), dialect },
    lesson: fields.get("lesson") ?? undefined,
    step: /^\d+$/.test(step) ? Number(step) : undefined,
    isEmbedded: fields.has("embed"),
  };
}

export function linkTo({ script, lesson, step, isEmbedded }: Address): string {
  const fields = [
    isEmbedded && "embed",
    lesson !== undefined && `lesson=${encodeURIComponent(lesson)}`,
    script && `dialect=${script.dialect}`,
    step !== undefined && `step=${step}`,
    script && `code=${encode(new TextEncoder().encode(script.text))}`,
  ];
  return `${location.href.split("#")[0]}#${fields.filter(Boolean).join("&")}`;
}

/** Reads both base64 and its form for URLs. */
export function decode(text: string): Uint8Array {
  return Uint8Array.from(atob(text.replaceAll(/[- ]/g, "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
}

function encode(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
