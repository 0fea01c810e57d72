import { accept, type Parsed } from '../bytes/parsed';
import { Emitter } from '../emitter';
import type { Shelf, StoredDocument } from './shelf';

/** A device's own file format, which is not the form that is stored. */
interface OwnFile<Content> {
  /** The name that the device looks for, where that is not the document's. */
  readonly name?: string | undefined;
  read(bytes: Uint8Array): Parsed<Content>;
  write(content: Content): Parsed<Uint8Array>;
}

/** One kind of document on the shelf. */
export interface StoredKind<Content> {
  /** Its key on the shelf, which must never change. */
  readonly kind: string;
  /** In lower case, as in “New job”. */
  readonly noun: string;
  /** What the user finds on the first visit. With none, there may be no document. */
  sample?(): { name: string; content: Content };
  read(text: string): Parsed<Content>;
  write(content: Content): string;
}

/** A kind that the user also makes new ones of, and opens and saves as files. */
export interface DocumentKind<Content> extends StoredKind<Content> {
  /** With its dot. */
  readonly extension: string;
  readonly maxFileBytes: number;
  sample(): { name: string; content: Content };
  blank(): Content;
  /** With none, a file holds the stored text. */
  readonly file?: OwnFile<Content>;
}

/** Its content is a refusal if the stored text cannot be read. The text is then left as it is. */
interface Entry<Content> {
  id: string;
  name: string;
  updated: number;
  text?: string | undefined;
  content?: Parsed<Content> | undefined;
}

const BY_NAME = new Intl.Collator('en', { numeric: true });

/** The documents of one kind, one of them open. Each change is stored at once; if it cannot be, it stays in memory. */
export class Documents<Content, Kind extends StoredKind<Content> = DocumentKind<Content>> {
  readonly changed = new Emitter();
  /** Why the last change is not stored. */
  failure: string | undefined;
  /** Something that the user should know about the open document. */
  remark: string | undefined;

  private entries: Entry<Content>[] = [];
  private open: Entry<Content> | undefined;
  private readonly dirty = new Set<Entry<Content>>();
  private queue: Promise<void> = Promise.resolve();
  private tasks = 0;

  constructor(
    readonly kind: Kind,
    private readonly shelf: Shelf,
  ) {}

  get all(): readonly { readonly id: string; readonly name: string }[] {
    return this.sorted;
  }

  /** Undefined until the first `refresh` ends. */
  get current(): { readonly id: string; readonly name: string; readonly content: Parsed<Content> } | undefined {
    const { open } = this;
    return open && { id: open.id, name: open.name, content: this.contentOf(open) };
  }

  /** Every document as it is now, in the order of `all`. */
  get contents(): readonly { readonly name: string; readonly content: Parsed<Content> }[] {
    return this.sorted.map((entry) => ({ name: entry.name, content: this.contentOf(entry) }));
  }

  /** The open document as a file. */
  get text(): string {
    return this.open ? this.textOf(this.open) : '';
  }

  get unsaved(): boolean {
    return this.dirty.size > 0;
  }

  get busy(): boolean {
    return this.tasks > 0;
  }

  private get sorted(): Entry<Content>[] {
    return this.entries.toSorted((a, b) => BY_NAME.compare(a.name, b.name));
  }

  /** Reads the shelf, to start with and to see what other tabs have done. Changes not yet stored are kept. */
  async refresh(): Promise<void> {
    const { shelf, kind } = this;
    await this.enqueue(async () => {
      const wanted = await shelf.lastOpened(kind.kind);
      this.merge(await shelf.list(kind.kind), wanted);
    });
    this.ensureOpen();
    await this.store();
  }

  /** After the shelf was cleared, puts back all that this tab has. */
  async storeAgain(): Promise<void> {
    for (const entry of this.entries) this.dirty.add(entry);
    await this.store();
    if (this.open) this.choose(this.open.id);
  }

  choose(id: string): void {
    const open = this.entries.find((entry) => entry.id === id);
    if (!open) return;
    this.open = open;
    this.remark = undefined;
    void this.enqueue(() => this.shelf.setLastOpened(this.kind.kind, id));
  }

  /** Adds a document and opens it. It never replaces one of the same name. */
  add(name: string, content: Content, remark?: string): void {
    const entry = { id: this.shelf.newId(), name: this.freeName(name), updated: 0, content: accept(content) };
    this.entries.push(entry);
    this.choose(entry.id);
    this.remark = remark;
    this.change({});
  }

  edit(content: Content): void {
    this.change({ content: accept(content), text: undefined });
  }

  /** A typed extension is left off, since the file's name gets one. */
  rename(typed: string): void {
    const name = this.withoutExtension(typed.trim());
    if (name !== this.open?.name) this.change({ name: this.freeName(name) });
  }

  withoutExtension(name: string): string {
    const { extension } = this.kind as Partial<DocumentKind<Content>>;
    return extension && name.toLowerCase().endsWith(extension) ? name.slice(0, -extension.length) : name;
  }

  async remove(): Promise<void> {
    const { open } = this;
    if (!open) return;
    await this.enqueue(async () => {
      if (open.updated > 0) await this.shelf.remove(this.kind.kind, open.id);
      this.dirty.delete(open);
      this.entries = this.entries.filter((entry) => entry !== open);
      if (this.open === open) this.open = this.remark = undefined;
      this.ensureOpen();
    });
    await this.store();
  }

  private ensureOpen(): void {
    this.open ??= this.entries[0];
    const sample = this.open ? undefined : this.kind.sample?.();
    if (sample) this.add(sample.name, sample.content);
  }

  private merge(stored: readonly StoredDocument[], wanted: string | undefined): void {
    // One that another tab deleted stays while it is open here, and is stored again if it is edited.
    const kept = this.entries.filter(
      (entry) => entry === this.open || this.dirty.has(entry) || stored.some(({ id }) => id === entry.id),
    );
    for (const { id, name, text, updated } of stored) {
      const entry = kept.find((each) => each.id === id);
      if (!entry) kept.push({ id, name, text, updated });
      else if (entry.updated !== updated && !this.dirty.has(entry))
        Object.assign(entry, { name, text, updated, content: undefined });
    }
    this.entries = kept;
    this.open ??= kept.find(({ id }) => id === wanted);
  }

  private freeName(wanted: string): string {
    const base = wanted.trim() || `Untitled ${this.kind.noun}`;
    let name = base;
    for (let count = 2; this.entries.some((entry) => entry.name === name); count++) name = `${base} ${count}`;
    return name;
  }

  private contentOf(entry: Entry<Content>): Parsed<Content> {
    return (entry.content ??= this.kind.read(entry.text ?? ''));
  }

  private textOf(entry: Entry<Content>): string {
    return (entry.text ??= entry.content?.ok ? this.kind.write(entry.content.value) : '');
  }

  private change(change: Partial<Entry<Content>>): void {
    if (!this.open) return;
    this.dirty.add(Object.assign(this.open, change));
    void this.store();
  }

  private store(): Promise<void> {
    return this.enqueue(async () => {
      for (const entry of this.dirty) await this.write(entry);
    });
  }

  private async write(entry: Entry<Content>): Promise<void> {
    const { kind, noun } = this.kind;
    const { id, name, updated } = entry;
    const text = this.textOf(entry);
    const result = await this.shelf.put({ kind, id, name, text, updated });
    if (result === 'conflict') {
      Object.assign(entry, { id: this.shelf.newId(), name: this.freeName(`${name} (copy)`), updated: 0 });
      this.remark = `Another tab changed this ${noun} too. Both are saved: yours is now “${entry.name}”.`;
      await this.write(entry);
      if (entry === this.open) await this.shelf.setLastOpened(kind, entry.id);
      this.merge(await this.shelf.list(kind), undefined);
      return;
    }
    entry.updated = result;
    // If it was edited meanwhile, that edit's own turn is in the queue.
    if (entry.text === text && entry.name === name) this.dirty.delete(entry);
    if (!this.unsaved) this.failure = undefined;
  }

  private enqueue(task: () => Promise<unknown>): Promise<void> {
    this.tasks++;
    this.changed.emit();
    this.queue = this.queue
      .then(task)
      .catch((error: unknown) => void (this.failure = (error as Error).message))
      .then(() => {
        this.tasks--;
        this.changed.emit();
      });
    return this.queue;
  }
}
