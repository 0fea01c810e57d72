import { IMPORTED } from '../../../ui/services/preferences';
import { SETTING_PREFIX } from '../format';
import type { SettingStore } from '../settings';

/** Local storage as the next load of the page will find it. */
export const settingStore: SettingStore = {
  keys: () =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith(SETTING_PREFIX) && !key.endsWith(IMPORTED))
      .sort(),
  get: (key) => localStorage.getItem(key + IMPORTED) ?? localStorage.getItem(key),
  set(key, text) {
    localStorage.setItem(key, text);
    localStorage.removeItem(key + IMPORTED);
  },
  remove: (key) => localStorage.removeItem(key),
};
