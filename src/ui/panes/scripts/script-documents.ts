import { accept } from '../../../bytes/parsed';
import type { Device } from '../../../devices/device';
import { MOST_CHARACTERS, scriptHeader } from '../../../scripts/read-script';
import type { DocumentKind } from '../../../storage/documents';

const SELF_CHECKS = import.meta.glob<string>('../../../devices/*/self-check.inkscript', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export function selfCheckOf({ id }: Device): string | undefined {
  return SELF_CHECKS[`../../../devices/${id}/self-check.inkscript`];
}

/** A script is kept as it is typed, mistakes and all, so that any of them can be opened and mended. */
export function scriptKind(device: Device): DocumentKind<string> {
  return {
    kind: `script.${device.id}`,
    noun: 'script',
    extension: '.inkscript',
    // Room for UTF-16.
    mostFileBytes: 2 * MOST_CHARACTERS,
    sample: () => ({ name: 'Self-check', content: selfCheckOf(device) ?? scriptHeader(device) }),
    blank: () => scriptHeader(device),
    read: (text) => accept(text.replace(/\r\n?/g, '\n')),
    write: (text) => text,
  };
}
