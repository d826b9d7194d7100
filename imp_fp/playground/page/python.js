// The worker that holds Python. It answers one request at a time, and is replaced when it is
// stopped or dies.

export class Python {
  #worker = null;
  #waiting = null;

  constructor(onProgress) {
    this.onProgress = onProgress;
  }

  // Resolves to the library's answer, or to {stopped}, {died} or {unloaded}.
  ask(fields) {
    if (!this.#worker) this.start();
    return new Promise((resolve) => {
      this.#waiting = resolve;
      this.#worker.postMessage(fields);
    });
  }

  start() {
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = (event) => this.#end({ died: event.message || "its worker failed" });
    this.#worker.onmessage = ({ data }) => {
      if ("progress" in data) this.onProgress(data.progress, data.doing);
      else if (data.died || data.unloaded) this.#end(data);
      else this.#answer(data);
    };
  }

  stop() {
    this.#end({ stopped: true });
  }

  #end(why) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#answer(why);
  }

  #answer(answer) {
    this.#waiting?.(answer);
    this.#waiting = null;
  }
}
