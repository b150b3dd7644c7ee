// Reads and parses one piece of a file. A piece owns the records that start in it, wherever they end.
import { afterLineEnd, firstLineEnd, isLineEnd, LF } from '../../formats/bytes';
import type { FileFormat } from '../../formats/file-format';
import { MAX_LINE_BYTES } from '../../formats/limits';
import { LineReader } from '../../formats/line-reader';
import type { ReadOptions } from '../../formats/options';
import type { ParsedPiece } from '../../formats/parsed-piece';
import { PieceParser, type ParseOptions, type PieceStart } from '../../formats/piece-parser';
import { INPUT } from '../../formats/scanner/memory-map';
import { Scanner, type ScannerSetup } from '../../formats/scanner/scanner';
import { Failure } from '../../common/failure';
import { FileBytes } from '../../sources/file-bytes';
import { causeOf } from '../../sources/system-errors';
import { LineWindow } from '../readback/line-window';
import { textShapeOf } from '../staging/shapes';

export interface ReaderSetup extends ScannerSetup, ParseOptions {
  options: ReadOptions;
}

/** Its header is a guess, until the pieces before it have been read. */
export interface PieceTask extends PieceStart {
  path: string;
  start: number;
  end: number;
  /** Where reading of the file stops. */
  limit: number;
  format: FileFormat;
  /** For a later pass, whose `start` and `end` are where the first and the last line start. */
  isAligned?: boolean;
  /** Where the record before it ends, once that is known. */
  resumeAt?: number;
}

/** Where a piece's lines lie in the file. */
export interface Extent {
  firstLine: number;
  lastLine: number;
  /** Such as the padding at the end of a live log, which the server will write over. */
  lastIsEmpty: boolean;
  checksum: number;
  /** After its last record, if that goes on past its last line. Else 0. */
  resumeAt: number;
}

export interface Piece extends ParsedPiece {
  /** Where the first line in it starts, even one that is within a record; else its end. */
  lineStart?: number;
  /** Absent if no record starts in it. */
  extent?: Extent;
  /** A TextShape as JSON for each layout of its entries. */
  shapes?: string[];
  /** Why the piece could not be read. Its batches then count only for their new texts. */
  failure?: string;
}

/** In the scanner's memory, after the byte that comes before it. */
const PIECE_START = INPUT + 1;

/** The first position in from..end at which a line starts, or `end`. The byte before `from` is loaded too. */
function firstLineStart(memory: Buffer, from: number, end: number): number {
  const view = memory.subarray(from - 1, end);
  const lineEnd = firstLineEnd(view);
  return lineEnd < 0 ? end : Math.min(end, from - 1 + afterLineEnd(view, lineEnd));
}

/** The last position before `end` at which a line starts. One starts at `first`. */
function lastLineStart(memory: Buffer, first: number, end: number): number {
  let at = end - 1;
  while (at > first && !(isLineEnd(memory[at - 1]) && afterLineEnd(memory, at - 1) === at)) at--;
  return at;
}

/** In stretches that no line which is too long fits in. Returns where it stopped: at such a line, or near `last`. */
function parseStretches(parser: PieceParser, memory: Buffer, first: number, last: number): number {
  for (let at = first; ;) {
    const end = last - at <= MAX_LINE_BYTES ? last : lastLineStart(memory, at, at + MAX_LINE_BYTES);
    const stop = parser.parse(at, end, at - PIECE_START);
    if (stop === at) return at;
    at = stop;
  }
}

export class PieceReader {
  private readonly scanner: Scanner;
  private lines: { key: string; reader: LineReader } | undefined;

  constructor(private readonly setup: ReaderSetup) {
    this.scanner = new Scanner(setup, setup.columns);
  }

  read(task: PieceTask): Piece {
    const key = JSON.stringify(task.format);
    if (this.lines?.key !== key) this.lines = { key, reader: new LineReader(task.format, this.setup.options) };
    const parser = new PieceParser(this.scanner, this.lines.reader, this.setup, task);
    try {
      const place = FileBytes.with(task.path, (file) => this.parse(file, task, parser));
      const shapes = Array.from(parser.layouts, (layout) => JSON.stringify(textShapeOf(layout)));
      return { ...parser.finish(), ...place, shapes };
    } catch (error) {
      return { ...parser.finish(), failure: causeOf(error) };
    }
  }

  private parse(file: FileBytes, task: PieceTask, parser: PieceParser): Pick<Piece, 'lineStart' | 'extent'> {
    const { start, end, limit, isAligned, resumeAt } = task;
    const { scanner } = this;
    const { memory } = scanner;
    const from = PIECE_START;
    const to = from + end - start;
    const before = Math.min(start, 1);
    memory[INPUT] = LF;
    if (file.readInto(memory, from - before, start - before, end - start + before) < end - start + before) {
      throw new Failure('it became shorter while it was being read.');
    }
    const firstLine = isAligned ? from : firstLineStart(memory, from, to);
    const lineStart = start + firstLine - from;
    let first = Math.max(firstLine, from + (resumeAt ?? 0) - start);
    if (first >= to && !isAligned) return { lineStart };
    const last = isAligned ? to : lastLineStart(memory, first, to);
    if (!isAligned && resumeAt === undefined) first = parser.guessFirstRecord(first, last);
    const extent = {
      firstLine: start + first - from,
      lastLine: start + last - from,
      lastIsEmpty: false,
      checksum: scanner.checksum(first, last, 0),
      resumeAt: 0,
    };
    const stop = parseStretches(parser, memory, first, last);
    this.parseRest(new LineWindow(file, limit), start + stop - from, start, parser, extent);
    return { lineStart, extent };
  }

  /** The records that may be too long or end past the piece, one by one. Nearly always that is just its last line. */
  private parseRest(window: LineWindow, offset: number, pieceStart: number, parser: PieceParser, extent: Extent): void {
    const { scanner } = this;
    const { memory } = scanner;
    for (;;) {
      const line = window.recordAt(offset, parser.recordEnd);
      if (line.tooLong) {
        parser.skipLongLine();
      } else {
        const length = line.bytes.copy(memory, INPUT);
        memory[INPUT + length] = LF;
        extent.checksum = scanner.checksum(INPUT, INPUT + length, extent.checksum);
        parser.parse(INPUT, INPUT + length + 1, offset - pieceStart, line.start - offset);
      }
      if (offset >= extent.lastLine || line.end > extent.lastLine || line.end === offset) {
        extent.lastIsEmpty = line.bytes.length === 0;
        if (firstLineEnd(line.bytes) >= 0) extent.resumeAt = line.end;
        return;
      }
      offset = window.nextLineStart(line);
    }
  }
}
