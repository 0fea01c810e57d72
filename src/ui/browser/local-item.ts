import { salvageLocal, writeLocal, type LocalFormat } from '../../core/storage/local-format';
import { mergeChange } from '../../core/storage/merge';
import type { Notices } from '../services/notices';
import { CLEARING_MS, storageCleared } from './database';

/**
 * One key of local storage, which other tabs change too. Each tab goes on with its own value, and stores only what it
 * has changed. The page works with no storage.
 */
export class LocalItem<T extends object> {
  current: T;
  /** This tab's value as it was last read or stored. */
  private saved: T;

  constructor(
    private readonly key: string,
    private readonly format: LocalFormat<T>,
    private readonly notices: Notices,
    private readonly merge: (before: T, after: T, stored: T) => T = mergeChange,
  ) {
    this.current = this.saved = format.empty;
    this.refresh();
    storageCleared.listen(() => setTimeout(() => this.storeAgain(), CLEARING_MS));
  }

  /** Takes over what other tabs have stored. */
  refresh(): void {
    this.attempt(() => {
      const stored = this.read() ?? this.saved;
      this.current = this.merge(this.saved, this.current, stored);
      this.saved = stored;
    });
  }

  /** Says whether it was stored. If not, the change goes with the next one. */
  set(value: T): boolean {
    this.current = value;
    return this.attempt(() => {
      const merged = this.merge(this.saved, value, this.read() ?? this.saved);
      localStorage.setItem(this.key, writeLocal(this.format, merged));
      this.saved = value;
      this.notices.clear('storage-refused');
    });
  }

  private storeAgain(): void {
    this.saved = this.format.empty;
    if (this.current !== this.saved) this.set(this.current);
  }

  private read(): T | undefined {
    const text = localStorage.getItem(this.key);
    if (text === null) return undefined;
    const { value, damage } = salvageLocal(this.format, text);
    if (damage === undefined) return value;
    const copy = `${this.key}.unread`;
    this.notices.show(copy, {
      tone: 'warning',
      text: `The stored ${this.format.noun} cannot be read in full: ${damage}. What could be read is in use. A copy is in the browser’s local storage as ${copy}.`,
    });
    localStorage.setItem(copy, text);
    return value === this.format.empty ? undefined : value;
  }

  private attempt(action: () => void): boolean {
    try {
      action();
      return true;
    } catch {
      this.notices.show('storage-refused', {
        tone: 'warning',
        text: 'Settings will not be saved: the browser’s storage is full or blocked. Allow this site to store data.',
      });
      return false;
    }
  }
}
