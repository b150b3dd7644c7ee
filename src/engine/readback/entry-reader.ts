// Reads indexed lines back from their files, and refuses any that is no longer what was indexed.
import type { LoggedRow } from '../../analysis/columns/table-view';
import type { Rows } from '../../analysis/rows';
import { DAY_SECONDS } from '../../formats/values/dates';
import { LineReader } from '../../formats/line-reader';
import type { ReadOptions } from '../../formats/options';
import { FileBytes } from '../../sources/file-bytes';
import { lineOf, type RequestTable } from '../../table/request-table';
import { changedFailure, type IndexedFile } from '../indexing/indexed-file';
import { LineWindow, type FileLine } from './line-window';

/** As much of a data set as it takes to read its lines back. */
export interface IndexedLogs {
  index: { table: RequestTable; files: IndexedFile[] };
  options: ReadOptions;
  watched: { isRewritten(file: IndexedFile): boolean };
}

export interface Entry extends FileLine {
  file: IndexedFile;
  line: number;
  /** Holds the parsed row until the next entry is read. */
  reader: LineReader;
}

const RESOURCE = { field: 'resource' } as const;

export class EntryReader {
  private current: { file: IndexedFile; bytes: FileBytes; window: LineWindow; reader: LineReader } | undefined;

  constructor(
    private readonly data: IndexedLogs,
    private readonly windowBytes?: number,
  ) {}

  static with<Result>(data: IndexedLogs, use: (entries: EntryReader) => Result): Result {
    const entries = new EntryReader(data);
    try {
      return use(entries);
    } finally {
      entries.close();
    }
  }

  open(file: IndexedFile): { bytes: FileBytes; window: LineWindow; reader: LineReader } {
    if (this.current?.file !== file) {
      this.close();
      if (this.data.watched.isRewritten(file)) throw changedFailure(file);
      const bytes = new FileBytes(file.source.path);
      const window = new LineWindow(bytes, file.indexedBytes, this.windowBytes);
      this.current = { file, bytes, window, reader: new LineReader(file.format, this.data.options) };
    }
    return this.current;
  }

  read(row: number): Entry {
    const { table, files } = this.data.index;
    const span = table.spanOf(row);
    const file = files[span.file];
    const line = lineOf(span, row);
    const { window, reader } = this.open(file);
    reader.govern(file.blockAt(line)?.header ?? {});
    const text = window.recordAt(span.offset + table.offset[row], reader.recordEnd);
    const kind = reader.read(text.bytes, 0, text.bytes.length);
    const parsed = reader.numbers;
    const same =
      kind === 'entry' &&
      // The index has moved a row without a date on to its own day.
      (reader.isUndated ? (parsed.time - table.time[row]) % DAY_SECONDS === 0 : parsed.time === table.time[row]) &&
      parsed.status === table.status[row] &&
      Object.is(parsed.duration, table.duration[row]) &&
      reader.text(RESOURCE) === table.text('resource', row);
    if (!same) throw changedFailure(file);
    parsed.time = table.time[row];
    // Spreading is several times slower, and an export does this for every row.
    return Object.assign(text, { file, line, reader });
  }

  close(): void {
    this.current?.bytes.close();
    this.current = undefined;
  }
}

/** Reading ahead pays only where rows lie close together. */
const DENSE_WINDOW_BYTES = 1 << 18;

export function* readBack(data: IndexedLogs, rows: Rows): Generator<LoggedRow> {
  const entries = new EntryReader(data, rows.length > data.index.table.rows / 20 ? DENSE_WINDOW_BYTES : undefined);
  try {
    for (const row of rows) {
      const { reader } = entries.read(row);
      yield { row, text: (source) => reader.text(source) };
    }
  } finally {
    entries.close();
  }
}
