// Copies entries, and nothing else, into files that DuckDB cannot misread. Ordinary lines are copied byte for
// byte; any other entry is read by the plain reader and written anew.
import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import type { TableView } from '../../analysis/columns/table-view';
import type { Rows } from '../../analysis/rows';
import { contentLines, CR } from '../../formats/bytes';
import { MAX_LINE_BYTES, PIECE_BYTES } from '../../formats/limits';
import { innerLineEnds } from '../../formats/framing/record-ends';
import { REQUESTS, type CopyableLines } from '../../formats/copyable-lines';
import { Failure } from '../../common/failure';
import { lastPassing } from '../../table/arrays';
import { lineOf } from '../../table/request-table';
import type { DataSet } from '../indexing/data-set';
import { EntryReader } from '../readback/entry-reader';
import { changedFailure, type IndexedFile } from '../indexing/indexed-file';
import { labelsOf, writeIndexColumns } from './index-columns';
import { PartWriter } from './part-writer';
import { otherAsJson, rewritten, shapeOf } from './rewriting';
import { MAX_PARTS, type Shape, type Staged } from './staged';

class Stager {
  readonly writers = new Map<string, PartWriter>();
  /** Nearly every row has the shape of the one before it. */
  private last: { table: string; shape: Shape; writer: PartWriter } | undefined;
  private readonly entries: EntryReader;
  /** For a run, which may be a whole piece and a last line that goes on past it. */
  private readonly buffer = Buffer.allocUnsafe(PIECE_BYTES + MAX_LINE_BYTES + 16);

  constructor(
    private readonly data: DataSet,
    private readonly folder: string,
  ) {
    this.entries = new EntryReader(data, 64 << 10);
  }

  addRequests(rows: Rows): void {
    const { table, files } = this.data.index;
    for (let at = 0; at < rows.length;) {
      const span = table.spanOf(rows[at]);
      const line = lineOf(span, rows[at]);
      const { runs } = files[span.file];
      const run = runs[lastPassing(runs.length, (index) => runs[index].line <= line)] as CopyableLines | undefined;
      const left = run ? run.line + run.lines - line : 0;
      // A run's lines are all entries, so its rows follow one another.
      const count = 1 + lastPassing(Math.min(left, rows.length - at), (n) => rows[at + n] < rows[at] + left);
      const some = rows.subarray(at, (at += Math.max(1, count)));
      if (!run || count === 0) this.rewriteRow(some[0]);
      else this.copyRows(some, run, { first: some[0] + run.line - line, end: some[0] + left });
    }
  }

  addOtherTelemetry(file: IndexedFile): void {
    for (const run of file.runs) {
      const { table, line, lines, offset, end } = run;
      if (table === REQUESTS) continue;
      const writer = this.writer(table, { kind: 'json' });
      if (!this.entries.open(file).reader.isPlainJson) {
        this.rewriteOthers(file, run, writer);
        continue;
      }
      const bytes = this.read(file, offset, end);
      const { codePage } = this.entries.open(file).reader.row;
      for (const text of isUtf8(bytes) ? [bytes] : contentLines(bytes))
        writer.write(Buffer.from(codePage.decode(text)));
      for (let n = 0; n < lines; n++) writer.note([file.number, line + n]);
    }
  }

  close(): void {
    this.entries.close();
  }

  private rewriteOthers(file: IndexedFile, { line, lines, offset }: CopyableLines, writer: PartWriter): void {
    const { window, reader } = this.entries.open(file);
    reader.govern(file.blockAt(line)?.header ?? {});
    for (let n = 0; n < lines; n++) {
      const { bytes, end } = window.recordAt(offset, reader.recordEnd);
      if (reader.read(bytes, 0, bytes.length) !== 'other') throw changedFailure(file);
      writer.write(Buffer.from(otherAsJson(reader, bytes)));
      writer.note([file.number, line]);
      line += 1 + innerLineEnds(bytes, 0, bytes.length);
      offset = end;
    }
  }

  /** Reads the run once, and closes the gaps that a filter leaves in it. */
  private copyRows(rows: Rows, run: CopyableLines, own: { first: number; end: number }): void {
    const { table } = this.data.index;
    const { file, reader } = this.entries.read(rows[0]);
    const { offset } = table.spanOf(rows[0]);
    const startOf = (row: number): number =>
      row === own.end ? run.end : row === own.first ? run.offset : offset + table.offset[row];
    const start = startOf(rows[0]);
    const all = this.read(file, start, startOf(rows[rows.length - 1] + 1));
    let length = 0;
    for (let first = 0, last = 0; last < rows.length; first = ++last) {
      while (rows[last + 1] === rows[last] + 1) last++;
      const [from, to] = [startOf(rows[first]) - start, startOf(rows[last] + 1) - start];
      if (from > length) all.copyWithin(length, from, to);
      length += to - from;
    }
    const bytes = all.subarray(0, length);
    if (!isUtf8(bytes) || bytes[bytes.length - 1] === CR) return rows.forEach((row) => this.rewriteRow(row));
    const writer = this.writer(REQUESTS, shapeOf(reader));
    writer.write(bytes);
    writer.note(rows);
  }

  private rewriteRow(row: number): void {
    const { reader, bytes } = this.entries.read(row);
    const writer = this.writer(REQUESTS, shapeOf(reader));
    writer.write(Buffer.from(rewritten(reader, bytes)));
    writer.note([row]);
  }

  private read(file: IndexedFile, start: number, end: number): Buffer {
    const { bytes } = this.entries.open(file);
    if (bytes.readInto(this.buffer, 0, start, end - start) < end - start) throw changedFailure(file);
    return this.buffer.subarray(0, end - start);
  }

  private writer(table: string, shape: Shape): PartWriter {
    if (this.last?.table === table && this.last.shape === shape) return this.last.writer;
    const key = JSON.stringify([table, shape]);
    const writer =
      this.writers.get(key) ?? new PartWriter(join(this.folder, `part-${this.writers.size}`), table, shape);
    if (this.writers.set(key, writer).size > MAX_PARTS) {
      throw new Failure(`These logs have more than ${MAX_PARTS} different layouts. Query fewer files at a time.`);
    }
    this.last = { table, shape, writer };
    return writer;
  }
}

export function stage(data: DataSet, view: TableView, rows: Rows, folder: string): Staged {
  // First, since it may throw MissingColumns.
  const labels = labelsOf(view);
  const stager = new Stager(data, folder);
  try {
    stager.addRequests(rows);
    for (const file of data.index.files) stager.addOtherTelemetry(file);
  } finally {
    stager.close();
  }
  const writers = [...stager.writers.values()];
  for (const writer of writers) {
    writer.flush();
    if (writer.part.table === REQUESTS) writeIndexColumns(view, writer);
    else
      (['file', 'line'] as const).forEach((name, place) =>
        writer.writeColumn(
          name,
          writer.noted.filter((_, index) => index % 2 === place),
        ),
      );
  }
  return { parts: writers.map(({ part }) => part), labels };
}
