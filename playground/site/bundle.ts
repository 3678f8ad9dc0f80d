// Writes the site: index.html, and a folder of files that are named by their contents, so that no cache mixes two builds.

import { createHash } from "node:crypto";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

import type { Material } from "../src/protocol.ts";

const ASSETS = "leat-assets";

/** Gives the size of all that it wrote, under gzip. */
export async function writeSite(playground: string, material: Material, out: string): Promise<number> {
  const module = await readFile(join(playground, "generated/engine_bg.wasm"));
  await consultEngine(playground, module, material);

  const [files, packages] = [new Map<string, Uint8Array | string>(), new Set<string>()];
  const add = (name: string, contents: Uint8Array | string): string => {
    const path = `${ASSETS}/${name.replace(".", `-${createHash("sha256").update(contents).digest("hex").slice(0, 10)}.`)}`;
    files.set(path, contents);
    return path;
  };
  const bundle = async (entry: string, define = {}): Promise<string> => {
    const options = { absWorkingDir: playground, bundle: true, minify: true, target: "es2023", logLevel: "error" } as const;
    const { outputFiles, metafile } = await build({ ...options, entryPoints: [entry], define, write: false, metafile: true });
    for (const input of Object.keys(metafile.inputs)) {
      for (const [folder] of input.matchAll(/^node_modules\/(@[^/]+\/)?[^/]+/g)) packages.add(folder);
    }
    return outputFiles[0].text;
  };
  const assets = {
    engine: add("engine.wasm", module),
    material: add("material.json", JSON.stringify(material)),
    worker: add("worker.js", await bundle("src/worker.ts")),
  };
  const names: Record<string, string> = {
    ...assets,
    main: add("main.js", await bundle("src/main.ts", { ASSETS: JSON.stringify(assets) })),
    style: add("style.css", await bundle("src/style/main.css")),
  };
  const page = await readFile(join(playground, "src/index.html"), "utf8");
  files.set("index.html", page.replaceAll(/\{\{(\w+)\}\}/g, (_, name) => names[name]));
  files.set(`${ASSETS}/licenses.txt`, await licenses(playground, [...packages]));

  await rm(join(out, ASSETS), { recursive: true, force: true });
  await mkdir(join(out, ASSETS), { recursive: true });
  for (const [path, contents] of files) await writeFile(join(out, path), contents);
  return [...files.values()].reduce((sum, contents) => sum + gzipSync(contents).length, 0);
}

/** Has the engine read the course, so that a faulty file stops the build, and takes the trace's view from it. */
async function consultEngine(playground: string, module: Uint8Array, material: Material): Promise<void> {
  const generated = join(playground, "generated");
  const engine = await import(pathToFileURL(join(generated, "engine.js")).href);
  engine.initSync({ module });
  engine.ask(JSON.stringify({ ask: "course", files: material.course }));
  const { script, style } = JSON.parse(engine.ask(JSON.stringify({ ask: "view" })));
  await writeFile(join(generated, "view.js"), `${script}export { showTrace };\n`);
  await writeFile(join(generated, "view.css"), style);
}

async function licenses(playground: string, packages: string[]): Promise<string> {
  const files = [["leat", "../LICENSE-MIT"], ...packages.map((folder) => [folder.replace("node_modules/", ""), `${folder}/LICENSE`])];
  const texts = files.map(async ([name, path]) => `${name}\n\n${await readFile(join(playground, path), "utf8")}`);
  return (await Promise.all(texts)).join("\n\n");
}
