import { MAX_PACKETS, readPackets, writePackets } from '../../core/storage/saved-packets';
import { digest } from './format';

/** `beside` means that it differed from what is here, and both are kept. */
export type Outcome = 'new' | 'beside' | 'present';

/** Settings and saved packets, by their keys. */
export interface SettingStore {
  keys(): string[];
  get(key: string): string | null;
  set(key: string, text: string): void;
  remove(key: string): void;
}

/** Settings or packets that an import had no place for. */
export interface SetAside {
  readonly key: string;
  readonly kind: 'preferences' | 'packets';
  readonly device: string;
  readonly text: string;
}

const SET_ASIDE = /^inkwire\.(preferences|packets)\.([^.]+)\.kept-\w+$/;

const spareKey = (key: string, text: string): string => `${key}.kept-${digest(text)}`;

const isPreferences = (key: string): boolean => /^inkwire\.preferences\.[^.]+$/.test(key);

/** Both lists as one, if they are lists of packets and fit. A button goes by its name, so no two may share one. */
function joinPackets(here: string, imported: string): string | undefined {
  const [mine, theirs] = [readPackets(here), readPackets(imported)];
  if (!mine.ok || !theirs.ok) return undefined;
  const all = [...mine.value];
  for (const { name, hex } of theirs.value) {
    if (all.some((each) => each.hex === hex && (each.name === name || each.name.startsWith(`${name} (imported`))))
      continue;
    let free = name;
    for (let count = 1; all.some((each) => each.name === free); count++) free = importedName(name, count);
    all.push({ name: free, hex });
  }
  if (all.length === mine.value.length) return here;
  return all.length <= MAX_PACKETS ? writePackets(all) : undefined;
}

export function importedName(name: string, count: number): string {
  return `${name} (imported${count > 1 ? ` ${count}` : ''})`;
}

/** What was there is set aside first, so that a full store loses nothing. */
function replace(store: SettingStore, key: string, text: string): void {
  const here = store.get(key);
  if (here !== null && here !== text) store.set(spareKey(key, here), here);
  store.set(key, text);
  store.remove(spareKey(key, text));
}

/** Takes one setting of a backup. */
export function addSetting(store: SettingStore, key: string, text: string): Outcome {
  const here = store.get(key);
  // A layout suits the screen that it was made on.
  if (here === text || (here !== null && key.startsWith('inkwire.layout.'))) return 'present';
  if (isPreferences(key)) replace(store, key, text);
  else {
    const joined = here === null ? text : joinPackets(here, text);
    if (joined === here || (joined === undefined && store.get(spareKey(key, text)) === text)) return 'present';
    store.set(joined === undefined ? spareKey(key, text) : key, joined ?? text);
  }
  return here === null ? 'new' : 'beside';
}

export function listSetAside(store: SettingStore): SetAside[] {
  return store.keys().flatMap((key) => {
    const [, kind, device] = SET_ASIDE.exec(key) ?? [];
    const text = store.get(key);
    return device && text !== null ? { key, kind: kind === 'packets' ? kind : 'preferences', device, text } : [];
  });
}

/** Puts it to use. Packets join those that are there if they fit; otherwise the two change places. */
export function restore(store: SettingStore, { key, kind, device, text }: SetAside): 'joined' | 'swapped' {
  const home = `inkwire.${kind}.${device}`;
  const joined = kind === 'packets' ? joinPackets(store.get(home) ?? writePackets([]), text) : undefined;
  if (joined === undefined) replace(store, home, text);
  else store.set(home, joined);
  store.remove(key);
  return joined === undefined ? 'swapped' : 'joined';
}
