import { afterLineEnd, CR, findLineEnd, firstLineEnd, isLineEnd, NUL } from '../../formats/bytes';
import { UNFINISHED, type RecordEnd } from '../../formats/framing/record-ends';
import { MAX_LINE_BYTES } from '../../formats/limits';
import type { FileBytes } from '../../sources/file-bytes';

export interface FileLine {
  /** Without its line end and any NUL padding before it. Only the start of a line that is too long. */
  bytes: Buffer;
  /** The offset of `bytes`. */
  start: number;
  tooLong: boolean;
  /** LF, CRLF, CR, or nothing. */
  ending: Buffer;
  /** The offset after `ending`. */
  end: number;
}

const SCAN_BYTES = 1 << 20;

function firstNotNul(bytes: Buffer): number {
  // Padding can run for gigabytes, and a native comparison of the bytes with their neighbours is quick.
  const allNul = bytes[0] === NUL && bytes.subarray(1).equals(bytes.subarray(0, -1));
  return allNul ? -1 : bytes.findIndex((byte) => byte !== NUL);
}

/** Reads single lines of a file, through a window that serves their neighbours too. */
export class LineWindow {
  private window: Buffer = Buffer.alloc(0);
  private start = 0;

  /** Nothing at or past `limit` is seen. */
  constructor(
    private readonly file: FileBytes,
    private readonly limit: number,
    /** Node takes a buffer below 4 kB from a pool, which is far quicker. */
    private readonly windowBytes = 2048,
  ) {}

  lineAt(offset: number): FileLine {
    const start = this.findFirst(offset, firstNotNul);
    for (let length = 1; ; length = Math.min(MAX_LINE_BYTES + 2, Math.max(this.windowBytes, length * 8))) {
      const bytes = this.from(start, length);
      const stop = findLineEnd(bytes, 0, bytes.length);
      const tooLong = stop > MAX_LINE_BYTES;
      const mayGoOn = stop === bytes.length || (stop === bytes.length - 1 && bytes[stop] === CR);
      if (mayGoOn && !tooLong && bytes.length >= length && start + bytes.length < this.limit) continue;
      const ending = bytes.subarray(stop, tooLong ? stop : afterLineEnd(bytes, stop));
      return { bytes: bytes.subarray(0, stop), start, tooLong, ending, end: start + stop + ending.length };
    }
  }

  /** The line, and those that its record goes on over. */
  recordAt(offset: number, recordEnd: RecordEnd | undefined): FileLine {
    const line = this.lineAt(offset);
    if (!recordEnd || line.tooLong) return line;
    const { start } = line;
    for (let length = line.end - start; ; length = 8 * length + 1) {
      const bytes = this.from(start, length);
      const isLast = start + bytes.length >= this.limit || bytes.length < length;
      const stop = recordEnd(bytes, 0, bytes.length, isLast);
      if (stop === line.bytes.length) return line;
      // A CR at the very end may be half of a CRLF.
      if (stop === UNFINISHED || (stop === bytes.length - 1 && !isLast)) continue;
      const ending = bytes.subarray(stop, afterLineEnd(bytes, stop));
      return { ...line, bytes: bytes.subarray(0, stop), ending, end: start + stop + ending.length };
    }
  }

  nextLineStart(line: FileLine): number {
    return line.tooLong ? this.lineAt(this.findFirst(line.end, firstLineEnd)).end : line.end;
  }

  /** The offset after the last line that is certainly complete: a final CR may yet get its LF. */
  completeLinesEnd(from: number): number {
    for (let end = this.limit; end > from; end -= SCAN_BYTES) {
      const start = Math.max(from, end - SCAN_BYTES);
      const isComplete = (byte: number, index: number): boolean =>
        isLineEnd(byte) && (byte !== CR || start + index + 1 < this.limit);
      const last = this.file.read(start, end - start).findLastIndex(isComplete);
      if (last >= 0) return start + last + 1;
    }
    return from;
  }

  private findFirst(offset: number, search: (bytes: Buffer) => number): number {
    for (let length = 1; ; length = SCAN_BYTES) {
      const bytes = this.from(offset, length);
      const found = search(bytes);
      if (found >= 0 || bytes.length === 0) return offset + Math.max(found, 0);
      offset += bytes.length;
    }
  }

  /** At least `length` bytes, unless the file ends first. */
  private from(offset: number, length: number): Buffer {
    const wanted = Math.min(length, this.limit - offset);
    if (offset < this.start || offset + wanted > this.start + this.window.length) {
      this.start = offset;
      this.window = this.file.read(
        offset,
        Math.max(0, Math.min(Math.max(length, this.windowBytes), this.limit - offset)),
      );
    }
    return this.window.subarray(offset - this.start);
  }
}
