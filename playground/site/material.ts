// Gathers the course and the sample files.

import { readdir, readFile, stat } from "node:fs/promises";
import { basename, join } from "node:path";

import type { CourseFiles, Material } from "../src/protocol.ts";

const SAMPLES = ["samples/mill.log", "../examples/orders.csv", "../examples/shipments.jsonl"];

export async function readMaterial(playground: string, lessons?: string): Promise<Material> {
  const paths: [string, string][] = SAMPLES.map((path) => [basename(path), join(playground, path)]);
  const course = lessons === undefined ? null : await readCourse(lessons);
  if (lessons !== undefined && (await isFolder(join(lessons, "data")))) {
    paths.push(...(await filesUnder(lessons, "data")).map((path): [string, string] => [path, join(lessons, path)]));
  }
  const read = async ([name, path]: [string, string]): Promise<[string, string]> => [name, await readFile(path, "base64")];
  return { course, files: await Promise.all(paths.map(read)) };
}

/** The same files in the same order as `leat learn FOLDER` takes. */
async function readCourse(folder: string): Promise<CourseFiles> {
  if (!(await isFolder(folder))) throw new Error(`${folder} is not a folder`);
  const names = (await visible(folder)).filter((name) => /\.(md|markdown)$/i.test(name) && !/^readme\.\w+$/i.test(name));
  if (names.length === 0) throw new Error(`${folder} holds no Markdown files of lessons`);
  return Promise.all(names.map(async (name): Promise<[string, string]> => [name, await readText(join(folder, name))]));
}

async function readText(path: string): Promise<string> {
  const bytes = await readFile(path);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${path} is not text in UTF-8; save it as that`);
  }
}

async function filesUnder(root: string, path: string): Promise<string[]> {
  if (!(await isFolder(join(root, path)))) return [path];
  return (await Promise.all((await visible(join(root, path))).map((name) => filesUnder(root, `${path}/${name}`)))).flat();
}

/** What a folder holds, without what is hidden, by name. `2-x` comes before `10-x`. */
async function visible(folder: string): Promise<string[]> {
  const key = (name: string): string => name.toLowerCase().replaceAll(/\d+/g, (digits) => digits.padStart(20, "0"));
  const names = (await readdir(folder)).filter((name) => !name.startsWith("."));
  return names.toSorted((left, right) => (key(left) < key(right) ? -1 : 1));
}

const isFolder = (path: string): Promise<boolean> => stat(path).then((found) => found.isDirectory(), () => false);
