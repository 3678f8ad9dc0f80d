// The files that scripts can read: the samples, and those that the user drops on the page. None is sent anywhere.

import { decode, linkTo } from "./address.ts";
import { button, byId, element, fill, messageOf, onClick, warn } from "./dom.ts";
import type { Files, Material, Script } from "./protocol.ts";

const MOST_MEGABYTES = 200;

export class FileList {
  private readonly samples: Files;
  private readonly own = new Map<string, Uint8Array>();

  constructor(
    samples: Material["files"],
    private readonly onChange: (files: Files) => void,
  ) {
    this.samples = new Map(samples.map(([path, bytes]) => [path, decode(bytes)]));
    this.update();
  }

  listen(): void {
    const picker = byId<HTMLInputElement>("file-picker");
    onClick("add-file", () => picker.click());
    picker.addEventListener("change", () => void this.add([...(picker.files ?? [])]).then(() => (picker.value = "")));
    onClick("open-files", () => byId<HTMLDialogElement>("files-dialog").showModal());
    // These come before the editor's own handlers, which would paste a file's text.
    for (const name of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(name, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle("dropping", name === "dragover");
        if (name === "drop") void this.add([...event.dataTransfer.files]);
      }, { capture: true });
    }
  }

  private async add(files: File[]): Promise<void> {
    const refusals: string[] = [];
    for (const file of files) {
      const used = [...this.own].reduce((sum, [name, bytes]) => sum + (name === file.name ? 0 : bytes.length), 0);
      try {
        if (used + file.size > MOST_MEGABYTES * 1e6) throw new Error(`your files may hold ${MOST_MEGABYTES} MB in all`);
        if ([...this.samples.keys()].some((path) => path.startsWith(`${file.name}/`))) throw new Error("a folder has that name");
        if (new TextEncoder().encode(file.name).length > 255) throw new Error("its name is too long");
        this.own.set(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        const reason = error instanceof DOMException ? "it is a folder, or cannot be read" : messageOf(error);
        refusals.push(`${file.name} was not added: ${reason}.`);
      }
    }
    this.update();
    const dialog = byId<HTMLDialogElement>("files-dialog");
    if (refusals.length > 0) {
      dialog.close();
      warn(refusals.join(" "));
    } else if (files.length > 0) {
      dialog.showModal();
      dialog.querySelector("a")?.focus();
    }
  }

  private update(): void {
    const row = ([path, bytes]: [string, Uint8Array]): HTMLElement => {
      const remove = (): void => {
        this.own.delete(path);
        this.update();
        byId("add-file").focus();
      };
      return element("li", {},
        element("code", {}, path),
        element("span", { class: "aside" }, size(bytes.length)),
        this.own.has(path) && button("Remove", remove, { class: "small", "aria-label": `Remove ${path}` }),
        element("a", { class: "button small", href: linkTo({ script: reader(path) }), "aria-label": `Read ${path}` }, "Read it"));
    };
    const samples = [...this.samples].filter(([path]) => !this.own.has(path));
    fill(byId("files"), ...[...[...this.own].toReversed(), ...samples].map(row));
    this.onChange(new Map([...samples, ...this.own]));
  }
}

function size(bytes: number): string {
  return bytes < 1000 ? `${bytes} bytes` : bytes < 1e6 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A script that shows the beginning of a file. */
function reader(path: string): Script {
  const name = JSON.stringify(path);
  const source = /\.[ct]sv(\.gz)?$/i.test(path) ? "csv" : /\.(nd)?jsonl?(\.gz)?$/i.test(path) ? "json" : undefined;
  if (source) return { dialect: "leat", text: `${source}(${name})\n    .limit(5)\n    .forEach(row -> print(row));\n` };
  const text = `try (Stream<String> lines = Files.lines(Path.of(${name}))) {\n    lines.limit(5).forEach(System.out::println);\n}\n`;
  return { dialect: "java", text };
}
