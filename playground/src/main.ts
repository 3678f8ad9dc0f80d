// Loads the engine and the material, and starts the page.

import { App } from "./app.ts";
import { byId, messageOf, onClick, warn } from "./dom.ts";
import { Engine } from "./engine.ts";
import { setUpTheme } from "./theme.ts";

/** The build puts in the names of the files that it has written. */
declare const ASSETS: { engine: string; worker: string; material: string };

async function download(address: string): Promise<Response> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${address}`);
  return response;
}

async function compile(response: Response): Promise<WebAssembly.Module> {
  // Compiling during the download is allowed only if the server knows the type.
  const isTyped = response.headers.get("Content-Type") === "application/wasm";
  return isTyped ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

function setUpDialogs(): void {
  onClick("dismiss", () => (byId("warning").hidden = true));
  onClick("open-help", () => byId<HTMLDialogElement>("help-dialog").showModal());
  for (const dialog of document.querySelectorAll("dialog")) {
    // The dialog itself is the target only of a click beside it.
    dialog.addEventListener("click", ({ target }) => {
      if (target === dialog || (target as Element).closest("a, .close")) dialog.close();
    });
  }
}

async function start(): Promise<void> {
  setUpTheme();
  setUpDialogs();
  if (location.protocol === "file:") throw new Error("browsers run it only from a web server, not from a file");
  const module = download(ASSETS.engine).then(compile);
  const [engine, assistant] = [new Engine(ASSETS.worker, module), new Engine(ASSETS.worker, module)];
  const material = await (await download(ASSETS.material)).json();
  await new App(engine, assistant, material).open();
}

start().catch((error) => warn(`The playground could not start: ${messageOf(error)}.`));
