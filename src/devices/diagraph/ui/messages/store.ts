import { refuse, type Parsed } from '../../../../core/bytes/parsed';
import type { Documents } from '../../../../core/storage/documents';
import { documentsOf } from '../../../../ui/parts/document-bar';
import { identifyConfig } from '../../protocol/config/check';
import { readDocumentFile, type DocumentFile } from '../../protocol/markup/file';
import { fontAttributes, newProduct } from '../../protocol/message/new-fields';
import { SAMPLE_MESSAGE } from '../../protocol/message/sample';
import { documentKind } from './document-kind';

export interface KeptMessage {
  /** With its .prd. */
  readonly name: string;
  readonly content: Parsed<DocumentFile>;
}

const FIRST_FIELD = `<text indent='0' startDot='0' ${fontAttributes([], true)} txt='TEXT' />`;
const BLANK = `${newProduct('new', FIRST_FIELD)}\n`.replaceAll('\n', '\r\n');

function readMessageFile(bytes: Uint8Array): Parsed<DocumentFile> {
  const file = readDocumentFile(bytes);
  const config = file.ok && identifyConfig(file.value.text);
  return config ? refuse(`It is a controller’s ${config}. Open it on the Config tab.`) : file;
}

const MESSAGES = documentKind(
  { kind: 'diagraph-message', noun: 'message', extension: '.prd' },
  { name: 'honey', text: SAMPLE_MESSAGE },
  BLANK,
  { read: readMessageFile },
);

export const messageDocuments = (): Documents<DocumentFile> => documentsOf(MESSAGES);

/** Every message of the Messages tab as it is now, also those that cannot be read. */
export function keptMessages(): KeptMessage[] {
  return messageDocuments().contents.map(({ name, content }) => ({ name: name + MESSAGES.extension, content }));
}

/** The file name of the one that is open there. */
export function openMessageName(): string | undefined {
  const { current } = messageDocuments();
  return current && current.name + MESSAGES.extension;
}

/** The text of each that can be read, by file name. */
export function keptTexts(): [string, string][] {
  return keptMessages().flatMap(({ name, content }): [string, string][] =>
    content.ok ? [[name, content.value.text]] : [],
  );
}

/** The one that was chosen on the Network tab, or else the open one. */
export function messageToUpload(chosenName: string): string {
  return keptMessages().find(({ name }) => name === chosenName)?.name ?? openMessageName() ?? '';
}
