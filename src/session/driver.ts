/** A device's own code that works the link for as long as a session is open, such as by holding signals. */
export interface Driver {
  settingsChanged(): void;
  /** Puts the device at rest. It never rejects. */
  release(): Promise<void>;
  /** The link is about to close: releases, and resolves when that has reached the device. */
  leave(): Promise<void>;
  /** The link has ended. */
  dispose(): void;
}
