import { Failure } from '../common/failure';
import { resized } from './arrays';
import { NO_TEXT } from './batch-layout';

const MAX_WORDS = 1 << 29;
/** A column of unique values gains nothing from keeping them decoded. */
const MAX_DECODED = 1 << 18;

export interface SharedDictionary {
  size: number;
  words: Uint32Array;
  starts: Uint32Array;
  lengths: Uint32Array;
}

/** The distinct values of one column, kept as UTF-8 and decoded when first asked for. Id 0 is the missing value. */
export class Dictionary {
  size = 1;
  /** Values start on a word and are padded with zeros, so they are copied and compared four bytes at a time. */
  private words = new Uint32Array(256);
  private bytes = Buffer.from(this.words.buffer);
  private usedWords = 0;
  private starts = new Uint32Array(16);
  private lengths = new Uint32Array(16);
  /** Pairs of hash and id. */
  private slots = new Int32Array(64);
  private readonly decoded: (string | undefined)[] = [];

  /** Only for reading. */
  static of(shared: SharedDictionary): Dictionary {
    return Object.assign(new Dictionary(), shared, { bytes: Buffer.from(shared.words.buffer) });
  }

  share(): SharedDictionary {
    return { size: this.size, words: this.words, starts: this.starts, lengths: this.lengths };
  }

  get bytesUsed(): number {
    return this.words.byteLength + this.starts.byteLength + this.lengths.byteLength + this.slots.byteLength;
  }

  /** The value is `length` bytes from word `from` of `source`, padded with zeros. */
  intern(source: Uint32Array, from: number, length: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    const wordCount = (length + 3) >>> 2;
    let slot = (hash << 1) & mask;
    for (let id; (id = slots[slot + 1]) !== NO_TEXT; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.lengths[id] === length && this.holds(id, source, from, wordCount)) return id;
    }
    const id = this.store(source, from, length, wordCount);
    slots[slot] = hash;
    slots[slot + 1] = id;
    if (this.size * 4 > slots.length) this.rehash();
    return id;
  }

  text(id: number): string | null {
    if (id === NO_TEXT) return null;
    let text = id < this.decoded.length ? this.decoded[id] : undefined;
    if (text === undefined) {
      const start = this.starts[id] * 4;
      text = this.bytes.toString('utf8', start, start + this.lengths[id]);
      while (this.decoded.length < Math.min(this.size, MAX_DECODED)) this.decoded.push(undefined);
      if (id < MAX_DECODED) this.decoded[id] = text;
    }
    return text;
  }

  /** For each id, 1 if its value passes the test. */
  matching(test: (text: string | null) => boolean): Uint8Array {
    return new Uint8Array(this.size).map((_, id) => Number(test(this.text(id))));
  }

  private holds(id: number, source: Uint32Array, from: number, wordCount: number): boolean {
    const start = this.starts[id];
    for (let i = 0; i < wordCount; i++) if (this.words[start + i] !== source[from + i]) return false;
    return true;
  }

  private store(source: Uint32Array, from: number, length: number, wordCount: number): number {
    const id = this.size++;
    const start = this.usedWords;
    this.usedWords += wordCount;
    if (this.usedWords > this.words.length) {
      if (this.usedWords > MAX_WORDS) throw new Failure('The distinct values of one field take more than 2 GB.');
      this.words = resized(this.words, Math.min(MAX_WORDS, this.usedWords * 2));
      this.bytes = Buffer.from(this.words.buffer);
    }
    if (id === this.starts.length) {
      this.starts = resized(this.starts, id * 2);
      this.lengths = resized(this.lengths, id * 2);
    }
    const { words } = this;
    for (let i = 0; i < wordCount; i++) words[start + i] = source[from + i];
    this.starts[id] = start;
    this.lengths[id] = length;
    return id;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 4);
    const mask = slots.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === NO_TEXT) continue;
      let slot = (old[i] << 1) & mask;
      while (slots[slot + 1] !== NO_TEXT) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}
