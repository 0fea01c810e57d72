import type { TemplateResult } from 'lit';
import { fileButton, type FileButton } from '../../../../ui/parts/file-button';
import { MAX_BACKUP_BYTES, readControllerBackup } from '../../protocol/backup/read-backup';

export const BACKUP_FILE = { accept: '.tgz,.gz,.tar', maxBytes: MAX_BACKUP_BYTES };

/** For the document bars of Messages and Config. */
export function openBackupButton(report: FileButton['report']): TemplateResult {
  return fileButton({
    ...BACKUP_FILE,
    label: 'Open backup of a controller',
    text: 'Open backup',
    report,
    async open({ name, bytes }) {
      const backup = readControllerBackup(bytes);
      if (backup.ok) await (await import('./backup-dialog')).showBackup(name, backup.value);
      return backup;
    },
  });
}
