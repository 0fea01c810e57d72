import type { StoredCapture } from './stored-capture';

export function captureName({ name, device, started }: Pick<StoredCapture, 'name' | 'device' | 'started'>): string {
  return name || `${device}-${started.slice(0, 19).replace(/[T:]/g, '-')}`;
}
