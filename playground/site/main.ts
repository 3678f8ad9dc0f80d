// The second half of `playground/build`: writes the page around the engine, and serves it if asked.

import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";

import { writeSite } from "./bundle.ts";
import { readMaterial } from "./material.ts";
import { serve } from "./serve.ts";

const USAGE = `usage: playground/build [--lessons FOLDER] [--out FOLDER] [--serve [--port PORT]]

  --lessons FOLDER  Teaches the Markdown files of this folder, in place of the built-in course
  --out FOLDER      Writes the site there [default: playground/dist]
  --serve           Then serves it to this machine, until Ctrl-C
  --port PORT       The port for that; 0 takes any that is free [default: 8000]

playground/build --lint also runs the linters and the type checker.`;

/** `stage` is `check` before the engine has been built. */
async function main([stage, playground, ...args]: string[]): Promise<void> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ args, options: { lessons: text, out: text, port: text, serve: { type: "boolean" } } });
  const port = Number(values.port ?? 8000);
  if (!Number.isInteger(port) || port < 0 || port > 65_535) throw new Error("--port needs a number from 0 to 65535");
  const material = await readMaterial(playground, values.lessons);
  if (stage === "check") return;
  const out = resolve(values.out ?? join(playground, "dist"));
  const compressed = await writeSite(playground, material, out);
  console.log(`Wrote ${relative(".", out) || "."}: ${(compressed / 1e6).toFixed(2)} MB compressed.`);
  if (values.serve) console.log(`Serving it at ${await serve(out, port)}`);
}

const args = process.argv.slice(2);
main(args).catch((error: NodeJS.ErrnoException) => {
  const isUsage = error.code?.startsWith("ERR_PARSE_ARGS");
  console.error(args.includes("--help") ? USAGE : `playground/build: ${error.message}${isUsage ? `\n\n${USAGE}` : ""}`);
  process.exit(isUsage ? 2 : 1);
});
