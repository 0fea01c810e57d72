// Starting a browser costs as much as a short test, so a worker keeps its rig for the next test that can use it.
import type { BrowserContext } from '@playwright/test';
import { serveFolder, type Site } from '../static-server';
import { startRig, type Rig, type RigOptions } from './rig';

export interface ServedRig extends Rig {
  /** The one site that is granted the adapters. */
  site: Site;
}

/** Calls `changed` when a test does something to the browser or the site that `Rig.reset` does not undo. */
function watchChanges({ context, site }: ServedRig, changed: () => void): void {
  const lasting: [object, string[]][] = [
    [context, ['addInitScript', 'clearPermissions', 'close', 'exposeBinding', 'exposeFunction', 'route', 'setOffline']],
    [context.clock, ['install', 'setFixedTime', 'setSystemTime', 'fastForward', 'pauseAt', 'runFor']],
    [site, ['close', 'override']],
  ];
  for (const [owner, names] of lasting as [Record<string, (...args: unknown[]) => unknown>, string[]][]) {
    for (const name of names) {
      const original = owner[name]!.bind(owner);
      owner[name] = (...args) => {
        changed();
        return original(...args);
      };
    }
  }
}

export class KeptRig {
  #rig: ServedRig | undefined;
  /** What the rig was started for; undefined once no other test may have it. */
  #needs: string | undefined;

  /** Gives a rig as good as new. One that was started for other `needs` is replaced, and `prepare` runs on the new one. */
  async take(
    needs: string,
    options: Omit<RigOptions, 'origin'>,
    prepare: (context: BrowserContext) => Promise<unknown>,
  ): Promise<ServedRig> {
    if (this.#rig && this.#needs === needs) return this.#rig;
    await this.stop();
    const site = await serveFolder();
    const rig = (this.#rig = { ...(await startRig({ ...options, origin: site.origin })), site });
    await prepare(rig.context);
    this.#needs = needs;
    watchChanges(rig, () => (this.#needs = undefined));
    return rig;
  }

  /** Ends a test's use of the rig. */
  async putBack(): Promise<void> {
    await (this.#needs === undefined ? this.stop() : this.#rig?.reset());
  }

  async stop(): Promise<void> {
    await this.#rig?.stop();
    await this.#rig?.site.close();
    this.#rig = this.#needs = undefined;
  }
}
