import { strToU8, zipSync } from 'fflate';
import { accept, nameCharacter, place, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { nameProblem, productFileName, type NamedFile } from './http-request';

const LIST_PAGE = 'index.html';
const MAX_NAME_CHARACTERS = 200;

/** The folder may be unpacked on any system, so Windows' rules hold too. */
function folderProblem(name: string): string | undefined {
  const at = name.search(/[<>:|?*]/);
  if (at >= 0) return `${nameCharacter(name, at)} at ${place(name, at)} cannot be in a file’s name.`;
  if (/^[. ]/.test(name)) return 'Web servers hide or refuse a name that starts with a dot or a space.';
  if (/^(?:con|prn|aux|nul|com\d|lpt\d) *\./i.test(name)) return 'Windows reserves that name for a device.';
  return name.length > MAX_NAME_CHARACTERS ? `A name has at most ${MAX_NAME_CHARACTERS} characters.` : undefined;
}

/** The controller looks for `.prd` references, so each name has its extension once, in the link alone. */
function link(name: string): string {
  const href = encodeURIComponent(name).replaceAll("'", '%27');
  const text = name.slice(0, -'.prd'.length).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<a href="${href}">${text}</a><br>`;
}

export const servedNameProblem = (name: string): string | undefined => nameProblem(name) ?? folderProblem(name);

export function listPage(names: readonly string[]): string {
  return [
    '<!DOCTYPE html>',
    '<html><head><meta name="inkwire-message-list" content="1"><title>Messages</title></head><body>',
    ...names.map(link),
    '</body></html>\r\n',
  ].join('\r\n');
}

/** The files for Network Message List mode (section 2): a list page, and each message byte for byte. */
export function messageFolder(messages: readonly NamedFile[]): Parsed<readonly NamedFile[]> {
  if (messages.length === 0) return refuse('Choose at least one message.');
  const files = new Map<string, NamedFile>();
  for (const message of messages) {
    const name = productFileName(message.name);
    const problem = servedNameProblem(name);
    if (problem) return refuse(`“${message.name}”: ${problem} Rename it, or leave it out.`);
    const twin = files.get(name.toLowerCase());
    if (twin) return refuse(`“${twin.name}” and “${name}” would be one file. Rename one, or leave it out.`);
    files.set(name.toLowerCase(), { name, bytes: message.bytes });
  }
  const page = listPage([...files.values()].map(({ name }) => name));
  // Last, so that a folder that is being served never lists a file that is not there yet.
  return accept([...files.values(), { name: LIST_PAGE, bytes: strToU8(page) }]);
}

export function zipFolder(files: readonly NamedFile[]): Uint8Array<ArrayBuffer> {
  return new Uint8Array(zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))));
}
