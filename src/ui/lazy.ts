import { html } from 'lit';
import { until } from 'lit/directives/until.js';

export const LOAD_FAILED =
  'Part of Inkwire did not load: there is no network, or its files have changed. Reload the page when you have a network.';

/** Runs `load` when it is first wanted, and never again. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => (loading ??= load());
}

/** A view whose code is loaded when it is first drawn. If that fails, it says so in its place. */
export function lazyView<T, Args extends unknown[] = []>(
  load: () => Promise<T>,
  view: (loaded: T, ...args: Args) => unknown,
): (...args: Args) => unknown {
  let draw: ((...args: Args) => unknown) | undefined;
  const start = once(() =>
    load().then(
      (loaded) => (draw = (...args: Args) => view(loaded, ...args)),
      () => (draw = () => html`<p class="problem padded">${LOAD_FAILED}</p>`),
    ),
  );
  return (...args) => (draw ? draw(...args) : until(start().then((ready) => ready(...args))));
}
