import type { Detection } from '../../formats/detect';
import type { FileFormat } from '../../formats/file-format';
import { applyEvent, isDate, type Header, type HeaderEvent } from '../../formats/framing/header';
import type { CopyableLines } from '../../formats/copyable-lines';
import { Failure } from '../../common/failure';
import { formatCount } from '../../common/wording';
import type { PlainFile } from '../../sources/source';
import { lastPassing } from '../../table/arrays';
import { MidnightCounter } from './midnight';

/** IIS starts a block at most every 15 minutes, so this is 28 years' worth. */
const MAX_HEADER_BLOCKS = 1_000_000;

/** A run of directives, and the header that it leaves in force. */
export interface HeaderBlock {
  line: number;
  header: Header;
  /** The line of the #Date in force, or 0. */
  dateLine: number;
}

/** One log of a data set, and how far it has been read. */
export class IndexedFile {
  readonly format: FileFormat;
  readonly blocks: HeaderBlock[] = [];
  /** The first line of each piece: any line is a short read away from one. */
  readonly checkpoints: { line: number; offset: number }[] = [];
  readonly runs: CopyableLines[] = [];
  /** In force at the end of what has been read. */
  header: Header = {};
  lines = 0;
  indexedBytes = 0;
  /** After the last record that ran over the end of its piece. */
  resumeAt = 0;
  /** Whether it is a table whose last line was skipped, as the start of a row that spans lines is. */
  mayEndMidRow = false;
  /** Whether it has any entry, any with a status, and any with a duration. */
  readonly has = { entries: false, statuses: false, durations: false };
  /** Set when reading had to stop. */
  failure: string | undefined;
  readonly firstHeader: Header;
  private inBlock = false;
  private dateLine = 0;
  private midnights = { dateLine: 0, counter: new MidnightCounter() };

  constructor(
    readonly number: number,
    readonly source: PlainFile,
    detection: Detection,
  ) {
    this.format = detection.format;
    this.firstHeader = detection.header;
  }

  guessHeaderAt(offset: number): Header {
    return offset === 0 || this.indexedBytes > 0 ? this.header : this.firstHeader;
  }

  /** Follows the directives of the next piece. */
  replay(events: HeaderEvent[]): void {
    for (const { line, directive } of events) {
      this.header = applyEvent(this.header, directive);
      if (directive !== null) {
        if (isDate(directive)) this.dateLine = this.lines + line;
        const first = (this.inBlock ? this.blocks.pop()?.line : undefined) ?? this.lines + line;
        this.blocks.push({ line: first, header: this.header, dateLine: this.dateLine });
      }
      this.inBlock = directive !== null;
    }
    if (this.blocks.length > MAX_HEADER_BLOCKS) {
      throw new Failure(`${this.source.name}: it has more than ${formatCount(MAX_HEADER_BLOCKS)} header blocks.`);
    }
  }

  blockAt(line: number): HeaderBlock | undefined {
    return this.blocks[lastPassing(this.blocks.length, (index) => this.blocks[index].line <= line)];
  }

  /** For lines in order. Each #Date starts the count again. */
  midnightsAt(line: number): MidnightCounter {
    const { dateLine = 0 } = this.blockAt(line) ?? {};
    if (dateLine !== this.midnights.dateLine) this.midnights = { dateLine, counter: new MidnightCounter() };
    return this.midnights.counter;
  }

  /** The header of a line, with the layout that was assumed where the file names none. */
  writtenHeaderAt(line: number): Header {
    const header = this.blockAt(line)?.header ?? {};
    return header.fields ? header : { ...header, fields: this.format.assumedFields };
  }
}

export const changedFailure = (file: IndexedFile): Failure =>
  new Failure(`${file.source.name} has changed since it was analyzed.`, 'changed');
