import { Emitter } from '../../core/emitter';

const PAUSE_MS = 250;

/** Whether the user is typing. Lists and notes that nobody reads meanwhile wait, so that each key shows sooner. */
class Typing {
  /** At each pause, and when the box is left. */
  readonly changed = new Emitter();
  now = false;
  private timer: number | undefined;

  constructor() {
    const pause = (): void => {
      if (!this.now) return;
      this.now = false;
      this.changed.emit();
    };
    const key = (): void => {
      this.now = true;
      clearTimeout(this.timer);
      this.timer = setTimeout(pause, PAUSE_MS);
    };
    addEventListener('beforeinput', key, true);
    for (const type of ['focusout', 'pointerdown']) addEventListener(type, pause, true);
  }
}

export const typing = new Typing();
