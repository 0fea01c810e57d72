import { Emitter } from '../../core/emitter';
import type { LineSettings } from '../../core/link/line-settings';
import type { Device } from '../../core/protocol/device';
import { mergePreferences, PREFERENCES, type Preferences } from '../../core/storage/preferences';
import { LocalItem } from '../browser/local-item';
import type { Notices } from './notices';

/** Earlier versions left imported preferences under a key with this ending, for the next load. */
export const IMPORTED = '.imported';

function takeImported(key: string): void {
  try {
    const imported = localStorage.getItem(key + IMPORTED);
    if (imported === null) return;
    localStorage.setItem(key, imported);
    localStorage.removeItem(key + IMPORTED);
  } catch {
    // They stay where they are, and the preferences tell of full or blocked storage.
  }
}

/** One device's preferences. A tab does not follow another's, since that would change what it is about to print. */
export class PreferenceStore {
  readonly changed = new Emitter();
  private readonly item: LocalItem<Preferences>;

  constructor(
    private readonly device: Pick<Device, 'id' | 'line'>,
    notices: Notices,
  ) {
    const key = `inkwire.preferences.${device.id}`;
    takeImported(key);
    this.item = new LocalItem(key, PREFERENCES, notices, (...states) => mergePreferences(device.line, ...states));
  }

  get current(): Preferences {
    return this.item.current;
  }

  /** The settings at which the next connection opens. */
  get line(): LineSettings {
    return this.current.line ?? this.device.line;
  }

  update(change: Partial<Preferences>): void {
    this.item.set({ ...this.current, ...change });
    this.changed.emit();
  }
}
