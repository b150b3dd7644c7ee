import { LogFields, MAX_LAYOUTS, type LoggedName } from '../../fields/log-fields';
import type { Detection } from '../../formats/detect';
import { SERVER_FAULT } from '../../formats/dialects/httperr';
import { headerKey, isColumnRow } from '../../formats/framing/header';
import { MAX_PROBLEMS } from '../../formats/limits';
import { noLines, type RowRange } from '../../formats/parsed-piece';
import { Failure } from '../../common/failure';
import { withoutSecrets } from '../../common/secrets';
import { formatBytes, formatCount } from '../../common/wording';
import type { Problem } from '../../analysis/report';
import type { PlainFile } from '../../sources/source';
import { NO_STATUS, NO_TIME } from '../../table/batch-layout';
import type { LazyColumn } from '../../table/column-store';
import { RequestTable } from '../../table/request-table';
import { MAX_PARTS } from '../staging/staged';
import { IndexedFile } from './indexed-file';
import type { MemoryBudget } from './memory';
import type { Piece, PieceTask } from './piece-reader';

/** Until this much is read, the estimate of the total rows is too rough to refuse a log on. */
const RELIABLE_BYTES = 64 << 20;

/** A piece that has rows, and how to parse it again. */
export interface IndexedPiece {
  file: IndexedFile;
  task: PieceTask;
  checksum: number;
  firstRow: number;
}

/** What the pieces of a data set add up to. They are added in order, so that the cuts make no difference. */
export class LogIndex {
  readonly table = new RequestTable();
  readonly files: IndexedFile[] = [];
  readonly pieces: IndexedPiece[] = [];
  readonly counts = noLines();
  readonly problems: Problem[] = [];
  readonly notes = new Set<string>();
  /** See Piece. */
  readonly shapes = new Set<string>();
  bytesRead = 0;
  bytesToRead = 0;
  /** Set once a file is known to differ from what was indexed. */
  isStale = false;
  private readonly layouts = new Set<string>();
  private readonly names = new Set<string>();

  constructor(readonly memory: MemoryBudget) {}

  /** Whether a piece that was parsed under a guessed header, from a guessed start, would have read the same anyway. */
  static guessHeld(
    { header: guess, end }: PieceTask,
    { header: actual, resumeAt }: IndexedFile,
    piece: Piece,
  ): boolean {
    return (
      (piece.extent?.firstLine ?? end) === Math.min(end, Math.max(resumeAt, piece.lineStart ?? end)) &&
      headerKey(guess) === headerKey(actual) &&
      Boolean(guess.softwareIsFresh) === Boolean(actual.softwareIsFresh) &&
      (guess.date === actual.date || !piece.usedDirectiveDate)
    );
  }

  /** Of all that has been read so far. */
  loggedNames(): LoggedName[][] {
    return [...this.layouts].map((names) => JSON.parse(names) as LoggedName[]);
  }

  logFields(): LogFields {
    return new LogFields(this.loggedNames());
  }

  addFile(plain: PlainFile, detection: Detection): IndexedFile {
    // Masked segment by segment, so that a folder named like "key=x" does not hide the rest of the path.
    const shown = plain.name.replace(/[^\\/]+/g, withoutSecrets);
    let name = shown;
    // An archive may hold two members of one name, and a line must still know its file.
    for (let copy = 2; this.names.has(name); copy++) name = `${shown} (${copy})`;
    const file = new IndexedFile(this.files.length, { ...plain, name }, detection);
    this.names.add(name);
    this.files.push(file);
    this.table.files.push(name);
    if (plain.note) this.notes.add(plain.note);
    if (detection.note) this.notes.add(detection.note);
    if (plain.isPartial) this.notes.add(`Azure returned only a part of the result in ${name}. Narrow the query.`);
    if (plain.isCut) this.notes.add(`${name} is cut short, so it was read up to its last whole line.`);
    return file;
  }

  add(file: IndexedFile, task: PieceTask, piece: Piece): void {
    const { start, end } = task;
    this.bytesRead += end - start;
    file.failure ??= piece.failure;
    if (file.failure) return;
    this.makeRoom(piece.batches.reduce((rows, batch) => rows + batch.rows, this.table.rows));
    const firstRow = this.table.rows;
    for (const batch of piece.batches) {
      this.table.append(batch, { file: file.number, linesBefore: file.lines, offset: start });
    }
    for (const { line, message } of piece.problems.slice(0, MAX_PROBLEMS - this.problems.length)) {
      this.problems.push({ file: file.source.name, line: file.lines + line, message });
    }
    for (const note of piece.notes) this.notes.add(note);
    for (const kind of ['lines', 'directives', 'blank', 'skipped', 'otherTelemetry', 'continued'] as const)
      this.counts[kind] += piece.counts[kind];
    for (const names of piece.layouts) if (this.layouts.size < MAX_LAYOUTS) this.layouts.add(names);
    for (const shape of piece.shapes ?? []) if (this.shapes.size <= MAX_PARTS) this.shapes.add(shape);
    if (piece.extent) file.checkpoints.push({ line: file.lines + 1, offset: piece.extent.firstLine });
    if (piece.extent && this.table.rows > firstRow) {
      const { firstLine, lastLine, lastIsEmpty, checksum } = piece.extent;
      const lines = { start: firstLine, end: lastLine, limit: lastIsEmpty ? lastLine : task.limit, isAligned: true };
      this.pieces.push({ file, task: { ...task, ...lines, isOrdinary: piece.isOrdinary }, checksum, firstRow });
    }
    for (const run of piece.runs) {
      file.runs.push({ ...run, line: file.lines + run.line, offset: start + run.offset, end: start + run.end });
    }
    file.replay(piece.events);
    this.completeRows(file, firstRow, piece.ranges);
    const endsSkipped = piece.problems.at(-1)?.line === piece.counts.lines;
    if (piece.counts.lines > 0) file.mayEndMidRow = endsSkipped && isColumnRow(file.header.fields ?? '#');
    file.lines += piece.counts.lines;
    file.indexedBytes = end;
    file.resumeAt = piece.extent?.resumeAt ?? file.resumeAt;
  }

  /** Drops loaded columns, other than the kept ones, until they fit beside the table. Returns whether they do. */
  fitColumns(kept?: LazyColumn[], rows = this.table.rows): boolean {
    const { store } = this.table;
    const fits = store.shrinkTo(this.memory.spareBytes(rows), kept);
    this.memory.claim(rows, store.bytes);
    return fits;
  }

  /** Fills in what a piece's own parser cannot know. */
  private completeRows(file: IndexedFile, firstRow: number, ranges: RowRange[]): void {
    const { table } = this;
    const { time, status, failed } = table;
    ranges.forEach((range, index) => {
      const [from, to] = [range.firstRow, ranges.at(index + 1)?.firstRow ?? table.rows - firstRow].map(
        (row) => firstRow + row,
      );
      table.setDialect(range.dialect, from, to);
      for (let row = from; range.isUndated && row < to; row++)
        if (time[row] !== NO_TIME) time[row] = file.midnightsAt(table.placeOf(row).line).place(time[row]);
    });
    file.has.entries ||= table.rows > firstRow;
    file.has.statuses ||= status.subarray(firstRow, table.rows).some((each) => each !== NO_STATUS);
    file.has.durations ||= table.duration.subarray(firstRow, table.rows).some((each) => each >= 0);
    if (table.column('reason').dictionary.size === 1) return;
    for (let row = firstRow; row < table.rows; row++)
      if (status[row] === NO_STATUS && SERVER_FAULT.test(table.text('reason', row) ?? '')) failed[row] = 1;
  }

  /** Sizes the table once for all that is to come: pages that are never written cost no memory. */
  private makeRoom(needed: number): void {
    const affordable = this.memory.affordableRows;
    const expected = (needed * this.bytesToRead) / this.bytesRead;
    if (needed > affordable || (expected > affordable && this.bytesRead > RELIABLE_BYTES)) {
      const others =
        this.memory.rowsOfOthers > 0 ? ' beside the other open logs. Close those, or analyze' : '. Analyze';
      throw new Failure(
        `These logs hold about ${formatCount(expected)} requests, and the ${formatBytes(this.memory.bytes)} of memory that may be used here can index ${formatCount(affordable)}${others} fewer files at a time, or on a cluster with \`iislog spark\` or "Analyze Logs on Spark".`,
      );
    }
    this.fitColumns([], needed);
    if (needed > this.table.capacity) this.table.reserve(Math.min(affordable, Math.ceil(expected * 1.25)));
  }
}
