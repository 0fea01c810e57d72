import { gzipSync } from 'fflate';
import { longByteString } from '../../../core/bytes/ascii';
import { writeTar } from '../protocol/backup/tar';
import { CONFIG_SAMPLES } from '../protocol/config/samples';
import { attributeOf, eachElement, parseMarkup } from '../protocol/markup/parse';
import { basicCredentials } from '../protocol/network/curl';
import { headersOf, readRequest, textBytes, uploadedFile } from '../protocol/network/http-message';
import type { ReadRequest } from '../protocol/network/http-message';
import { nameProblem, writeMessage } from '../protocol/network/http-request';
import { printingTask } from '../protocol/network/network-words';
import type { DiagraphEmulator } from './emulator';

const MAX_FILES = 500;
const MAX_STORED_BYTES = 16_000_000;

function reply(status: string, type: string, rest: Uint8Array, ...headers: string[]): Uint8Array {
  const lines = [`HTTP/1.0 ${status}`, `Content-type: ${type}`, `Content-length: ${rest.length}`, ...headers];
  return writeMessage({ lines, rest });
}

const page = (text: string, status = '200 OK', ...headers: string[]): Uint8Array =>
  reply(status, 'text/html', textBytes(`<html><body><p>${text}</p></body></html>`), ...headers);

/** The emulated controller's port 80 (section 2). Of its pages, only “File printed” is from the manual. */
export class WebServer {
  /** All but the messages, which the emulator has. */
  private readonly files = new Map(Object.entries(CONFIG_SAMPLES).map(([name, text]) => [name, textBytes(text)]));
  private password: string | undefined;

  constructor(private readonly emulator: DiagraphEmulator) {}

  /** Undefined while the controller is off. */
  answer(bytes: Uint8Array): Uint8Array | undefined {
    if (!this.emulator.running) return undefined;
    const request = readRequest(bytes);
    if (!request) return page('Bad request', '400 Bad Request');
    const { password } = this;
    if (password !== undefined && headersOf(request, 'Authorization')[0] !== `Basic ${basicCredentials(password)}`)
      return page('Unauthorized', '401 Unauthorized', 'WWW-Authenticate: Basic realm="Emulated controller"');
    return request.method === 'POST' ? this.upload(request) : this.get(request.path);
  }

  private get allFiles(): Map<string, Uint8Array> {
    return new Map([
      ...this.files,
      ...Array.from(this.emulator.stored, ([name, text]) => [name, textBytes(text)] as const),
    ]);
  }

  private get(path: string): Uint8Array {
    const { emulator } = this;
    if (/^(status\.(html|cgi))?$/.test(path)) return reply('200 OK', 'text/html', textBytes(emulator.statusPage()));
    if (path === 'backup.cgi') {
      const saveAs = 'Content-Disposition: attachment; filename="backup.tgz"';
      return reply('200 OK', 'application/gzip', gzipSync(writeTar(this.allFiles), { mtime: 0 }), saveAs);
    }
    const task = emulator.controller.tasks[['printbuf1', 'printbuf2'].indexOf(path)];
    // The manual does not give a print buffer's format, so the message's text stands in for it.
    if (task) return reply('200 OK', 'text/plain', textBytes(emulator.stored.get(task.message) ?? ''));
    if (!/^(serial|print|sys)\.cgi(\?|$)/.test(path)) return page('Not found', '404 Not Found');
    emulator.controller.take(path, 'control', 0);
    if (path === 'sys.cgi?state=config') this.readSetup();
    return page('OK');
  }

  private upload(request: ReadRequest): Uint8Array {
    const [task, file] = [printingTask(request), uploadedFile(request)];
    if (!task && request.path !== 'upload.cgi') return page('Not found', '404 Not Found');
    if (!file?.bytes || nameProblem(file.name) || file.name.length > 100) return page('Upload failed');
    const { name, bytes } = file;
    const after = [...this.allFiles.set(name, bytes).values()];
    if (after.length > MAX_FILES || after.reduce((sum, { length }) => sum + length, 0) > MAX_STORED_BYTES)
      return page('Upload failed: the memory is full');
    const isMessage = /\.prd$/i.test(name);
    if (task && !isMessage) return page('Upload failed: only a product can be printed');
    if (isMessage) this.emulator.stored.set(name, longByteString(bytes));
    else this.files.set(name, bytes.slice());
    if (task) this.emulator.controller.choose(task === 1 ? 0 : 1, name, false);
    return page(task ? 'File printed' : 'File uploaded');
  }

  /** Section 4. Of the setup, only the password is emulated. */
  private readSetup(): void {
    const text = longByteString(this.files.get('setup.cfg') ?? new Uint8Array());
    const cfg = [...eachElement(parseMarkup(text).roots)].find(({ name }) => name === 'cfg');
    const value = (name: string): string | undefined => cfg && attributeOf(cfg, name)?.value;
    this.password = Number(value('usepwd')) > 0 ? (value('passwd') ?? '') : undefined;
  }
}
