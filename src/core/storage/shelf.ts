export interface StoredDocument {
  readonly kind: string;
  readonly id: string;
  readonly name: string;
  /** The document in its own versioned file format. */
  readonly text: string;
  /** In milliseconds since 1970. It grows with each write, so it also tells revisions apart. */
  readonly updated: number;
  /** Only as it is listed: what could not be read of it. */
  readonly damage?: string;
}

/** Where documents are kept between visits. A call that fails rejects with an `Error` written for the user. */
export interface Shelf {
  /** With no kind, everything. */
  list(kind?: string): Promise<StoredDocument[]>;
  /**
   * `document.updated` is that of the revision that was edited, or 0 for a new one. Returns the new `updated`, or
   * writes nothing and returns `conflict` if another tab has changed the document since.
   */
  put(document: StoredDocument): Promise<number | 'conflict'>;
  remove(kind: string, id: string): Promise<void>;
  lastOpened(kind: string): Promise<string | undefined>;
  setLastOpened(kind: string, id: string): Promise<unknown>;
  newId(): string;
}
