import type { ReactiveElement } from 'lit';

/** Calls `resized` at each change of an element's size, for as long as it is on the page. */
export function onResize(host: ReactiveElement, resized: () => void): void {
  const observer = new ResizeObserver(resized);
  host.addController({ hostConnected: () => observer.observe(host), hostDisconnected: () => observer.disconnect() });
}
