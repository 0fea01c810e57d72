import { html, nothing, type TemplateResult } from 'lit';
import { plural, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { ask } from '../../../../ui/parts/ask';
import { download } from '../../../../ui/parts/download';
import { checkbox } from '../../../../ui/parts/field';
import type { NamedFile } from '../../protocol/network/http-request';
import { messageFolder, zipFolder } from '../../protocol/network/message-folder';
import { someNames } from '../../tasks/controller-files';
import { keptMessages } from '../messages/store';
import { saidLine } from './controls';
import { alreadyIn, canPickFolder, pickFolder, writeInto } from './folder';
import { messageFile } from './message-file';
import type { NetworkForm } from './network-form';

async function saveIntoFolder(network: NetworkForm, files: readonly NamedFile[]): Promise<void> {
  let written = 0;
  try {
    const folder = await pickFolder();
    if (!folder) return;
    const taken = await alreadyIn(folder, files);
    const question = `Replace ${plural(taken.length, 'file')}?`;
    if (taken.length > 0 && !(await ask(question, `The folder already has ${someNames(taken)}.`, 'Yes, replace')))
      return;
    for (const file of files) {
      await writeInto(folder, file);
      written++;
    }
    network.set({ exported: { tone: 'good', text: `Wrote ${plural(written, 'file')} into “${folder.name}”.` } });
  } catch (error) {
    const text = `Stopped after ${written} of ${files.length} files. ${(error as Error).message} Try the zip.`;
    network.set({ exported: { tone: 'error', text } });
  }
}

function chosenFolder({ leftOut }: NetworkForm): Parsed<readonly NamedFile[]> {
  const messages = keptMessages();
  const files: NamedFile[] = [];
  for (const file of messages.filter(({ name }) => !leftOut.includes(name)).map(messageFile)) {
    if (!file.ok) return refuse(`${file.message} Leave it out to save the others.`);
    files.push(file.value);
  }
  return messageFolder(files);
}

export function folderView(network: NetworkForm): TemplateResult {
  const [messages, { leftOut }] = [keptMessages(), network];
  const folder = chosenFolder(network);
  const files = folder.ok ? folder.value : [];
  const leave = (names: readonly string[]): void => network.set({ leftOut: names, exported: undefined });
  const saveZip = (): void => download(new Blob([zipFolder(files)], { type: 'application/zip' }), 'messages.zip');
  return html`
    <p class="hint">
      For Network Message List mode: the chosen messages, and an index.html that lists them. Serve the folder with any
      web server, or with “inkwire --folder”, and give the controller that page’s URL, by IP address.
    </p>
    <div class="row">
      <button class="primary" ?disabled=${!folder.ok} @click=${saveZip}>Save as zip</button>
      ${canPickFolder() ? html`<button ?disabled=${!folder.ok} @click=${() => saveIntoFolder(network, files)}>Save into a folder</button>` : nothing}
      <span class="grow"></span>
      <button class="small" @click=${() => leave([])}>Choose all</button>
      <button class="small" @click=${() => leave(messages.map(({ name }) => name))}>Choose none</button>
    </div>
    ${saidLine(folder.ok ? network.exported : { tone: 'warning', text: folder.message })}
    <div class="network-list network-messages" role="group" aria-label="Messages to export">
      ${messages.map(({ name }) =>
        checkbox(name, !leftOut.includes(name), (on) =>
          leave(on ? leftOut.filter((each) => each !== name) : [...leftOut, name]),
        ),
      )}
    </div>
  `;
}
