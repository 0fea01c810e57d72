import { accept, type Parsed } from '../../../../core/bytes/parsed';
import { Emitter } from '../../../../core/emitter';
import { shelf, whenShelfCleared } from '../../../../ui/browser/shelf';
import { leaveGuard } from '../../../../ui/services/leave-guard';
import type { Bitmap } from '../../protocol/message/bitmap';
import { readBmp } from '../../protocol/message/bmp';
import { readFontFile, type BitOrder, type FontFile } from '../../protocol/message/font-file';
import { readAsset, writeAsset } from './asset-file';

/** Their keys on the shelf. */
const KINDS = { font: 'diagraph-font', logo: 'diagraph-logo' };
export type AssetKind = keyof typeof KINDS;

export interface Asset {
  readonly kind: AssetKind;
  readonly name: string;
  readonly bytes: Parsed<Uint8Array>;
}

export interface ReadAssets {
  readonly fonts: ReadonlyMap<string, FontFile>;
  readonly logos: ReadonlyMap<string, Bitmap>;
}

/** The fonts and logos that the user has loaded. As messages name them in any case, a name is there only once. */
export class Assets {
  readonly changed = new Emitter();
  all: readonly Asset[] = [];
  /** Why the last change is not stored. */
  failure: string | undefined;
  private read: (ReadAssets & { readonly all: readonly Asset[]; readonly order: BitOrder }) | undefined;
  private queue = Promise.resolve();

  constructor() {
    leaveGuard.watchUnsaved(
      () => this.failure !== undefined && this.all.length > 0 && 'A loaded font or logo is not stored.',
    );
    whenShelfCleared(async () => {
      for (const { kind, name, bytes } of this.all) if (bytes.ok) await this.add(kind, name, bytes.value);
    });
    void this.change(async () => {
      for (const kind of ['font', 'logo'] as const) {
        const stored = await shelf.list(KINDS[kind]);
        this.all = [...this.all, ...stored.map(({ name, text }) => ({ kind, name, bytes: readAsset(text) }))];
      }
    });
  }

  readWith(order: BitOrder): ReadAssets {
    const { all } = this;
    if (this.read?.all === all && this.read.order === order) return this.read;
    const each = <T>(wanted: AssetKind, read: (bytes: Uint8Array) => Parsed<T>): Map<string, T> =>
      new Map(
        all.flatMap(({ kind, name, bytes }) => {
          const result = kind === wanted && bytes.ok && read(bytes.value);
          return result && result.ok ? [[name, result.value] as const] : [];
        }),
      );
    this.read = {
      all,
      order,
      fonts: each('font', (bytes) => readFontFile(bytes, order)),
      logos: each('logo', readBmp),
    };
    return this.read;
  }

  /** Replaces one of the same name. */
  async add(kind: AssetKind, name: string, bytes: Uint8Array): Promise<Parsed<unknown>> {
    const read = kind === 'font' ? readFontFile(bytes, 'msb-top') : readBmp(bytes);
    if (!read.ok) return read;
    await this.change(async () => {
      const id = name.toLowerCase();
      this.all = [...this.without(kind, id), { kind, name, bytes: accept(bytes) }];
      const updated = (await shelf.list(KINDS[kind])).find((each) => each.id === id)?.updated ?? 0;
      const result = await shelf.put({ kind: KINDS[kind], id, name, text: writeAsset(bytes), updated });
      if (result === 'conflict') throw new Error(`Another tab stored its own ${name} just now.`);
    });
    return read;
  }

  remove({ kind, name }: Asset): Promise<void> {
    return this.change(() => {
      this.all = this.without(kind, name.toLowerCase());
      return shelf.remove(KINDS[kind], name.toLowerCase());
    });
  }

  private without(kind: AssetKind, id: string): Asset[] {
    return this.all.filter((each) => each.kind !== kind || each.name.toLowerCase() !== id);
  }

  private change(task: () => Promise<void>): Promise<void> {
    this.queue = this.queue
      .then(task)
      .then(
        () => undefined,
        (error: unknown) => (error as Error).message,
      )
      .then((failure) => {
        this.failure = failure;
        this.changed.emit();
      });
    return this.queue;
  }
}
