import type { Cancel, Clock } from '../../core/link/clock';
import { TimerQueue } from '../../core/link/timer-queue';

/** A clock woken by a worker, because a hidden tab slows the page's own timers to one a second. */
export class WorkerClock implements Clock {
  private readonly queue = new TimerQueue();
  private readonly worker = new Worker(new URL('./clock.worker.ts', import.meta.url), { type: 'module' });
  private wakeMs = Infinity;

  constructor() {
    this.worker.addEventListener('message', () => this.wake());
  }

  now(): number {
    return performance.now();
  }

  wallMs(): number {
    return Date.now();
  }

  at(timeMs: number, callback: () => void): Cancel {
    const cancel = this.queue.add(timeMs, callback);
    this.arrange();
    return cancel;
  }

  private wake(): void {
    const now = this.now();
    // Callbacks add timers; the worker is asked once, after the last of them.
    this.wakeMs = -Infinity;
    try {
      while (this.queue.nextMs <= now) this.queue.runNext();
    } finally {
      this.wakeMs = Infinity;
      this.arrange();
    }
  }

  private arrange(): void {
    if (this.queue.nextMs >= this.wakeMs) return;
    this.wakeMs = this.queue.nextMs;
    this.worker.postMessage(Math.max(0, Math.ceil(this.wakeMs - this.now())));
  }
}
