// The page's handle on one worker.

import type { Files, FromWorker, Requests, Stream, ToWorker } from "./protocol.ts";

type Print = (stream: Stream, text: string) => void;

/** What a request fails with when its engine is stopped. */
export class Stopped extends Error {}

export class Engine {
  private worker?: Worker;
  private waiting: { resolve(answer: string): void; reject(error: Error): void; print?: Print }[] = [];
  private files: Files = new Map();

  constructor(
    private readonly workerAddress: string,
    readonly module: Promise<WebAssembly.Module>,
  ) {
    // The worker gets ready while the module is still on its way.
    this.start();
  }

  async ask<Name extends keyof Requests>(
    ask: Name,
    request: Parameters<Requests[Name]>[0],
    print?: Print,
  ): Promise<ReturnType<Requests[Name]>> {
    if (!this.worker) this.start();
    this.send({ request: { ask, ...request } });
    return JSON.parse(await new Promise((resolve, reject) => this.waiting.push({ resolve, reject, print })));
  }

  setFiles(files: Files): void {
    this.files = files;
    this.send({ files });
  }

  /** Ends whatever is running. The next request gets a new worker. */
  stop(): void {
    if (this.waiting.length > 0) this.end(new Stopped());
  }

  /** Messages wait for the module, and keep their order. With no message, the module itself is sent. */
  private send(message?: ToWorker): void {
    const { worker } = this;
    this.module.then((module) => worker?.postMessage(message ?? { module }), (error) => this.end(error));
  }

  private start(): void {
    const worker = (this.worker = new Worker(this.workerAddress));
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) return;
      if ("stream" in data) this.waiting[0]?.print?.(data.stream, data.text);
      else if ("answer" in data) this.waiting.shift()?.resolve(data.answer);
      // The engine was in the middle of something, so it cannot be used again.
      else this.end(new Error(data.crash));
    });
    worker.addEventListener("error", () => {
      if (worker === this.worker) this.end(new Error("the engine could not be started; reload the page"));
    });
    this.send();
    this.send({ files: this.files });
  }

  private end(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const request of this.waiting.splice(0)) request.reject(reason);
  }
}
