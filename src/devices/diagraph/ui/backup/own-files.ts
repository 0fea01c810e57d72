import { accept, grouped, refuse, type Parsed } from '../../../../core/bytes/parsed';
import type { Documents } from '../../../../core/storage/documents';
import type { Changing } from '../../../../ui/element';
import { isSame } from '../../protocol/backup/compare-files';
import { kindOf, type BackupFile } from '../../protocol/backup/read-backup';
import { CONFIG_NAMES } from '../../protocol/config/elements';
import { CONFIG_SAMPLES } from '../../protocol/config/samples';
import { readDocumentFile, writeDocumentFile, type DocumentFile } from '../../protocol/markup/file';
import { configDocuments } from '../config/store';
import { proof } from '../messages/proof';
import { keptMessages, messageDocuments } from '../messages/store';

const bytesOf = (content: Parsed<DocumentFile>): Parsed<Uint8Array> =>
  content.ok ? writeDocumentFile(content.value) : content;

const asFile = (name: string, bytes: Parsed<Uint8Array>): BackupFile[] =>
  bytes.ok ? [{ path: name, name, bytes: bytes.value }] : [];

const allDocuments = (): Documents<DocumentFile>[] => [messageDocuments(), ...CONFIG_NAMES.map(configDocuments)];

export const ownFileSources = (): Changing[] => [...allDocuments(), proof.assets];

export const refreshOwnFiles = (): Promise<unknown> => Promise.all(allDocuments().map((each) => each.refresh()));

/** The open configurations, the fonts and the logos. An unchanged sample is not meant for a controller. */
export function ownOtherFiles(): BackupFile[] {
  const configurations = CONFIG_NAMES.flatMap((name) => {
    const content = configDocuments(name).current?.content;
    return content?.ok && content.value.text !== CONFIG_SAMPLES[name] ? asFile(name, bytesOf(content)) : [];
  });
  return [...configurations, ...proof.assets.all.flatMap(({ name, bytes }) => asFile(name, bytes))];
}

/** All that Messages and Config have, under the names that a controller would give it. */
export function ownFiles(): BackupFile[] {
  return [...keptMessages().flatMap(({ name, content }) => asFile(name, bytesOf(content))), ...ownOtherFiles()];
}

/** Adds a file to Messages or Config. `source` names a configuration there. No document is replaced. */
export async function keepFile({ name, bytes }: BackupFile, source: string): Promise<Parsed<unknown>> {
  const kind = kindOf(name);
  if (!kind) return refuse('Inkwire does not know this kind of file.');
  if (kind === 'font' || kind === 'logo') return proof.assets.add(kind, name, bytes.slice());
  const documents = kind === 'message' ? messageDocuments() : configDocuments(kind);
  const { maxFileBytes, file } = documents.kind;
  if (bytes.length > maxFileBytes) return refuse(`It is over the limit of ${grouped(maxFileBytes)} bytes.`);
  const content = (file?.read ?? readDocumentFile)(bytes);
  if (!content.ok) return content;
  const wanted = kind === 'message' ? documents.withoutExtension(name) : source;
  const at = documents.all.findIndex((each) => each.name === wanted);
  const kept = at < 0 ? undefined : documents.contents[at]?.content;
  const keptBytes = kept && bytesOf(kept);
  if (keptBytes?.ok && isSame(keptBytes.value, bytes)) documents.choose(documents.all[at]?.id ?? '');
  else documents.add(wanted, content.value);
  return accept(undefined);
}
