// Starts Web Workers. Their code is loaded once and kept in memory, so that each is of the page's own release, whatever
// the host or the service worker has by then, and needs no network.
import { OtherReleaseError, loadModule, loadScript, refreshHttpCache } from "./release-files";
import { WORKER_MODULE, WORKER_SCRIPTS } from "./stamp";

/** Why there is no worker any more. See `WorkerFailure` in src/worker/client/messages.rs. */
type Failure = "died" | "forbidden" | "unreachable" | "outdated";

interface WorkerCode {
  scriptUrl: string;
  module: WebAssembly.Module;
}

let workerCode: Promise<WorkerCode> | undefined;

async function loadWorkerCode(): Promise<WorkerCode> {
  try {
    const [module, scripts] = await Promise.all([
      loadModule(WORKER_MODULE),
      Promise.all(WORKER_SCRIPTS.map(loadScript)),
    ]);
    return { module, scriptUrl: URL.createObjectURL(new Blob([scripts.join("\n")], { type: "text/javascript" })) };
  } catch (error) {
    workerCode = undefined;
    if (error instanceof OtherReleaseError) void refreshHttpCache();
    throw error;
  }
}

/** A worker that starts as soon as its code is there. Neither callback is called at once, or after `terminate`. */
class PendingWorker {
  private worker?: Worker;
  private isTerminated = false;

  constructor(
    private readonly onMessage: (message: unknown) => void,
    private readonly onFailure: (failure: Failure) => void,
  ) {
    if (typeof Worker !== "function") {
      queueMicrotask(() => this.fail("forbidden"));
      return;
    }
    (workerCode ??= loadWorkerCode()).then(
      (code) => this.start(code),
      (error: unknown) => this.fail(error instanceof OtherReleaseError ? "outdated" : "unreachable"),
    );
  }

  private start({ scriptUrl, module }: WorkerCode): void {
    if (this.isTerminated) return;
    try {
      this.worker = new Worker(scriptUrl);
      this.worker.addEventListener("message", ({ data }) => this.isTerminated || this.onMessage(data));
      // An error in a script that runs has a message. A script that the browser refuses to run gives none.
      this.worker.addEventListener("error", ({ message }) => this.fail(message ? "died" : "forbidden"));
      this.post(module);
    } catch {
      this.fail("forbidden");
    }
  }

  private fail(failure: Failure): void {
    if (this.isTerminated) return;
    this.terminate();
    this.onFailure(failure);
  }

  /** To be called only after the worker's first message. */
  post(message: unknown): void {
    this.worker?.postMessage(message, []);
  }

  terminate(): void {
    this.isTerminated = true;
    this.worker?.terminate();
  }
}

export const startWorker = (...callbacks: ConstructorParameters<typeof PendingWorker>): PendingWorker =>
  new PendingWorker(...callbacks);
