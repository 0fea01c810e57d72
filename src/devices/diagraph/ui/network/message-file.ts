import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { writeDocumentFile } from '../../protocol/markup/file';
import type { NamedFile } from '../../protocol/network/http-request';
import type { KeptMessage } from '../messages/store';

/** A kept message's bytes, or why it has none. */
export function messageFile({ name, content }: KeptMessage): Parsed<NamedFile> {
  const bytes = content.ok ? writeDocumentFile(content.value) : content;
  return bytes.ok ? accept({ name, bytes: bytes.value }) : refuse(`“${name}” cannot be read. ${bytes.message}`);
}
