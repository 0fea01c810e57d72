import { nothing } from 'lit';
import type { Device } from '../../core/protocol/device';
import { lazyView } from '../lazy';

export type DrawSent = Awaited<ReturnType<NonNullable<Device['loadPreview']>>>;

/** Draws what some sent bytes would print, for a device that can. */
export function sentPreview(device: Device, view: (draw: DrawSent) => unknown): () => unknown {
  const load = device.loadPreview?.bind(device);
  if (!load) return () => nothing;
  return lazyView(
    () => Promise.all([load(), import('./preview-pane')]),
    ([draw]) => view(draw),
  );
}
