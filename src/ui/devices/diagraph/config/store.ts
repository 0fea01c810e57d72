import { readSite, type Site } from '../../../../devices/diagraph/codes/site';
import type { ConfigName } from '../../../../devices/diagraph/config/elements';
import { CONFIG_SAMPLES } from '../../../../devices/diagraph/config/samples';
import type { DocumentFile } from '../../../../devices/diagraph/markup/file';
import type { Documents } from '../../../../storage/documents';
import { documentsOf } from '../../../parts/document-bar';
import { documentKind } from '../messages/document-kind';

const KINDS: Readonly<Record<ConfigName, string>> = {
  'setup.cfg': 'diagraph-setup',
  'alphacodes.cfg': 'diagraph-alphacodes',
  'AcsEvents.cfg': 'diagraph-cleaning',
};

export function configDocuments(name: ConfigName): Documents<DocumentFile> {
  const text = CONFIG_SAMPLES[name];
  return documentsOf(
    documentKind({ kind: KINDS[name], noun: 'configuration', extension: '.cfg' }, { name: 'sample', text }, text, {
      name,
    }),
  );
}

export function openText({ current }: Documents<DocumentFile>): string {
  return current?.content.ok ? current.content.value.text : '';
}

/** What the open setup and alphacodes add to a message's codes. */
export const openSite = (): Site =>
  readSite(openText(configDocuments('setup.cfg')), openText(configDocuments('alphacodes.cfg')));
