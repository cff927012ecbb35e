import { compiled } from './core';
import { Failure, type FailureFields } from './failure';
import type { Growth, Tasks } from './tasks';

export type ToWorker = { compiled: WebAssembly.Module } | { id: number; task: keyof Tasks; args: unknown[] };
export type FromWorker = { growth: Growth } | { id: number; value?: unknown; error?: FailureFields };

/** A worker that runs tasks in order. It starts on first use, and is cancelled by being replaced. */
export class Lane {
  onGrowth: (growth: Growth) => void = () => undefined;
  private worker: Worker | null = null;
  private readonly waiting = new Map<
    number,
    { resolve(value: unknown): void; reject(error: Failure): void }
  >();
  private lastId = 0;

  get busy(): boolean {
    return this.waiting.size > 0;
  }

  run<K extends keyof Tasks>(task: K, ...args: Parameters<Tasks[K]>): Promise<ReturnType<Tasks[K]>> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      this.start().postMessage({ id, task, args } satisfies ToWorker);
    });
  }

  /** Ends the worker. Tasks under way fail with the code 'cancelled'. */
  stop(cause: FailureFields = { code: 'cancelled', message: 'cancelled' }): void {
    this.worker?.terminate();
    this.worker = null;
    for (const task of this.waiting.values()) task.reject(new Failure(cause));
    this.waiting.clear();
  }

  private start(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) return;
      if ('growth' in data) return this.onGrowth(data.growth);
      const task = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if (data.error) task?.reject(new Failure(data.error));
      else task?.resolve(data.value);
    };
    worker.onerror = () =>
      this.stop({ code: 'crashed', message: 'a background worker stopped; reload the page' });
    worker.postMessage({ compiled } satisfies ToWorker);
    return (this.worker = worker);
  }
}
