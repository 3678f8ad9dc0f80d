// What the browser keeps between visits. docs/playground.md lists the keys, which later versions must still read.

import { warn } from "./dom.ts";

/** Stands in where the browser keeps nothing, so that the visit itself works. */
const unsaved = new Map<string, string>();

/** A record in which each field that is missing or damaged has its `usual` value. */
export function load<Fields extends object>(key: string, usual: Fields): Fields {
  try {
    const stored = JSON.parse(unsaved.get(key) ?? localStorage.getItem(`leat/${key}`) ?? "{}");
    const fields = Object.entries(usual).map(([name, value]) => [name, typeof stored[name] === typeof value ? stored[name] : value]);
    return { ...stored, ...Object.fromEntries(fields) };
  } catch {
    return usual;
  }
}

/** Changes some fields of a record. */
export function save(key: string, fields: object): void {
  const text = JSON.stringify({ ...load(key, {}), ...fields });
  try {
    localStorage.setItem(`leat/${key}`, text);
    unsaved.delete(key);
  } catch {
    if (unsaved.size === 0) warn("This browser does not let the page save, so your work will be gone after a reload.");
    unsaved.set(key, text);
  }
}
