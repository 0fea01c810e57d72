import type { Parsed } from '../../../../core/bytes/parsed';
import { Emitter } from '../../../../core/emitter';
import type { Backup } from '../../protocol/backup/read-backup';
import type { Shell } from '../../protocol/network/curl';
import type { NamedFile, UploadForm, UploadScript } from '../../protocol/network/http-request';
import type { Notifications } from '../../protocol/network/notification';
import type { Said } from '../../tasks/said';

/** What is on the Network tab. It outlasts a visit to another tab, and none of it is ever stored. */
export class NetworkForm {
  readonly changed = new Emitter();
  view: 'Request' | 'Files' | 'Notifications' | 'Message folder' = 'Request';

  address = '';
  action: 'request' | 'file' | UploadScript = 'request';
  /** The message that was chosen here for upload, if any. */
  chosenName = '';
  /** The same for any other file, and the one that was taken from the disk. */
  chosenFile = '';
  pickedFile: NamedFile | undefined;
  form: UploadForm = 'manual';
  task: '1' | '2' = '1';
  sending = false;
  /** The button has been pressed, so an empty address is now a mistake. */
  tried = false;
  sent: Said | undefined;
  confirmed: Said | undefined;

  curlOpen = false;
  shell: Shell = 'posix';
  /** Undefined unless the user wants it in the command. */
  password: string | undefined;
  copied = '';

  /** The connected controller's backup, and its files if it can be read. */
  controllerFiles: { readonly bytes: Uint8Array; readonly backup: Backup | undefined } | undefined;
  /** Compared with it in place of the files on Messages and Config. */
  savedBackup: { readonly name: string; readonly backup: Backup } | undefined;
  chosenPaths: readonly string[] = [];
  restored: Said | undefined;

  /** While the local command's notifications go into the capture. */
  listening: AbortController | undefined;
  pasted = '';
  notifications: Parsed<Notifications> | undefined;
  source = '';
  firstRow = 0;
  fileProblem: string | undefined;

  leftOut: readonly string[] = [];
  exported: Said | undefined;

  set(change: Partial<NetworkForm>): void {
    Object.assign(this, change);
    this.changed.emit();
  }
}
