import type { Device } from './device';

export interface Listing {
  /** As in `#device=`, and the name of the device's folders. */
  readonly id: string;
  readonly name: string;
  readonly load: () => Promise<{ device: Device }>;
}

/** The first is the default. */
export const DEVICES: readonly [Listing, ...Listing[]] = [
  { id: 'ijl3', name: 'Acordex IJL/3', load: () => import('./ijl3/device') },
  { id: 'ij101', name: 'Addmaster IJ101', load: () => import('./ij101/device') },
  { id: 'ij6000', name: 'Addmaster IJ-6000', load: () => import('./ij6000/device') },
];
