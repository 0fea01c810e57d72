import type { Parsed } from '../../../../bytes/parsed';
import { writeDocumentFile, type DocumentFile } from '../../../../devices/diagraph/markup/file';
import { SAMPLE_MESSAGE } from '../../../../devices/diagraph/message/sample';
import { shelf } from '../../../../storage/browser/shelf';
import type { Documents } from '../../../../storage/documents';
import { documentsOf } from '../../../parts/document-bar';
import { documentKind } from './document-kind';

export interface MessageFile {
  /** With its .prd. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

const BLANK =
  "<product len='7200' charwidth='5' name='new'>\r\n<text indent='0' startDot='0' cspc='1' txt='TEXT' fnt='9b.fnt' />\r\n</product>\r\n";

const MESSAGES = documentKind(
  { kind: 'diagraph-message', noun: 'message', extension: '.prd' },
  { name: 'honey', text: SAMPLE_MESSAGE },
  BLANK,
);

export const messageDocuments = (): Documents<DocumentFile> => documentsOf(MESSAGES);

function filesOf(name: string, content: Parsed<DocumentFile>): MessageFile[] {
  const bytes = content.ok ? writeDocumentFile(content.value) : content;
  return bytes.ok ? [{ name: name + MESSAGES.extension, bytes: bytes.value }] : [];
}

/** The message that is open on the Messages tab, unless it cannot be read. */
export async function openMessageFile(): Promise<MessageFile | undefined> {
  const documents = messageDocuments();
  await documents.refresh();
  const { current } = documents;
  return current && filesOf(current.name, current.content)[0];
}

/** Every kept message that can be read, by name. If the browser's storage is blocked, that is only the open one. */
export async function messageFiles(): Promise<MessageFile[]> {
  const documents = messageDocuments();
  await documents.refresh();
  const stored = await shelf.list(MESSAGES.kind).catch(() => []);
  const { all, current } = documents;
  return all.flatMap(({ id, name }) =>
    filesOf(
      name,
      id === current?.id ? current.content : MESSAGES.read(stored.find((each) => each.id === id)?.text ?? ''),
    ),
  );
}
