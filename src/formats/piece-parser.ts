// Turns the lines of one piece of a file into batches: the scanner takes what it can, the plain reader the rest.
import { isUtf8 } from 'node:buffer';
import type { ColumnSource } from '../fields/catalogue';
import { formatBytes } from '../common/wording';
import { isErrorStatus } from '../table/batch';
import { NO_TEXT } from '../table/batch-layout';
import { afterLineEnd, contentEnd, CR, findLineEnd, LF } from './bytes';
import { CodePage } from './values/code-page';
import { applyEvent, isGoverning, type Header, type HeaderEvent } from './framing/header';
import type { Layout } from './layout';
import { MAX_LINE_BYTES, MAX_PROBLEMS } from './limits';
import type { LineReader } from './line-reader';
import { NameCollector } from './logged-names';
import { noLines, type ParsedPiece } from './parsed-piece';
import { innerLineEnds, UNFINISHED, type RecordEnd } from './framing/record-ends';
import { JsonValues } from './records/json-values';
import type { RequestRecord } from './records/request-reader';
import type { RowNumbers } from './row-reader';
import { MIN_RUN_ROWS, REQUESTS } from './copyable-lines';
import type { ScanPlan } from './scanner/scan-plan';
import type { Scanner } from './scanner/scanner';
import type { TextCell } from './text-cells';

export const LINE_TOO_LONG = `It is longer than ${formatBytes(MAX_LINE_BYTES)}.`;

/** How many lines are tried for the start of a piece's first record. */
const GUESSED_LINES = 500;

export interface ParseOptions {
  /** The text columns to fill. */
  columns: ColumnSource[];
  useScanner: boolean;
  /** Whether the rows are in the table already. */
  textsOnly: boolean;
}

export interface PieceStart {
  header: Header;
  /** Whether an earlier pass found the piece ordinary. */
  isOrdinary?: boolean;
  batchBuffer?: SharedArrayBuffer;
}

export class PieceParser {
  /** Those that its entries were read by. */
  readonly layouts = new Set<Layout>();
  private readonly names = new NameCollector();
  private readonly piece: ParsedPiece = {
    batches: [],
    counts: noLines(),
    events: [],
    runs: [],
    problems: [],
    notes: new Set(),
    ranges: [],
    usedDirectiveDate: false,
    isOrdinary: true,
    layouts: this.names.layouts,
  };
  private header: Header;
  private batchBuffer: SharedArrayBuffer | undefined;
  private readonly skipsNumbers: boolean;
  private afterRow = false;
  private flushedRows = 0;
  private nulsLeftOut = 0;
  private noted: Layout | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly reader: LineReader,
    private readonly options: ParseOptions,
    { header, isOrdinary = false, batchBuffer }: PieceStart,
  ) {
    this.header = header;
    this.batchBuffer = batchBuffer;
    this.skipsNumbers = isOrdinary;
    reader.govern(header);
  }

  /** Set while a record may span lines. */
  get recordEnd(): RecordEnd | undefined {
    return this.reader.recordEnd;
  }

  /** A piece may start within a quoted value. Then its first record is most likely its first line that can be read. */
  guessFirstRecord(start: number, end: number): number {
    const { memory } = this.scanner;
    const recordEnd = this.reader.governing?.recordEnd;
    for (let at = start, tried = 0; recordEnd && at < end && tried < GUESSED_LINES; tried++) {
      const stop = recordEnd(memory, at, end, false);
      if (stop !== UNFINISHED && !['skipped', 'blank'].includes(this.reader.read(memory, at, stop))) return at;
      at = afterLineEnd(memory, findLineEnd(memory, at, end));
    }
    return start;
  }

  /**
   * Parses whole lines in the scanner's memory, and returns where it stopped: before `end` only at a record that may go
   * on past it. `offset` is that of `start` within the piece. For one whole record, `nulsLeftOut` counts those before it.
   */
  parse(start: number, end: number, offset: number, nulsLeftOut?: number): number {
    this.nulsLeftOut = nulsLeftOut ?? 0;
    const { scanner, reader } = this;
    const { counts } = this.piece;
    let hasBegun = false;
    for (let at = start; at < end;) {
      if (scanner.full) this.flush();
      if (this.options.useScanner && !reader.format.prefix) {
        const plan = reader.governing && scanner.planOf(reader.governing);
        const hasRecords = reader.json ?? reader.governing?.named;
        if (hasRecords && !hasBegun) scanner.records.begin(reader, end - at, isUtf8(scanner.memory.subarray(at, end)));
        hasBegun ||= hasRecords !== undefined;
        if (hasRecords) at = this.scanRecords(at, end, offset - start);
        else if (plan?.scannable) at = this.scanRows(plan, at, end, offset - start);
        if (at === end || scanner.full) continue;
      }
      const { recordEnd } = reader;
      // One whole record ends at the line end that was put after it.
      const lineEnd = !recordEnd
        ? findLineEnd(scanner.memory, at, end)
        : nulsLeftOut === undefined
          ? recordEnd(scanner.memory, at, end, false)
          : end - 1;
      if (lineEnd === UNFINISHED) return at;
      this.parseLine(at, lineEnd, offset + at - start);
      const continued = recordEnd ? innerLineEnds(scanner.memory, at, lineEnd) : 0;
      counts.lines += continued;
      counts.continued += continued;
      at = afterLineEnd(scanner.memory, lineEnd);
    }
    return end;
  }

  skipLongLine(): void {
    this.sawRow();
    this.piece.counts.lines++;
    this.skip(LINE_TOO_LONG);
  }

  finish(): ParsedPiece {
    this.flush();
    return this.piece;
  }

  /** Returns where it stopped. `bias` turns a position in the scanner's memory into one within the piece. */
  private scanRows(plan: ScanPlan, start: number, end: number, bias: number): number {
    const { scanner } = this;
    const { counts, runs } = this.piece;
    const { rows } = scanner;
    const stop = scanner.scan(plan, start, end, counts.lines + 1, bias, this.skipsNumbers);
    const lines = scanner.rows - rows;
    if (lines === 0) return stop;
    this.sawRow();
    if (lines >= MIN_RUN_ROWS)
      runs.push({ table: REQUESTS, line: counts.lines + 1, lines, offset: start + bias, end: stop + bias });
    counts.lines += lines;
    this.noteLayout(plan.layout, rows);
    return stop;
  }

  private scanRecords(start: number, end: number, bias: number): number {
    const { scanner, reader } = this;
    const { counts } = this.piece;
    for (;;) {
      const scanned = scanner.scanRecords(start, end, counts.lines + 1, bias);
      if (!scanned?.lines) return start;
      const { stop, rows, lines, outcome, lastStart } = scanned;
      const isOther = typeof outcome === 'string';
      this.sawRow();
      this.piece.isOrdinary = false;
      if (reader.json && rows > 0) this.addJsonLines(REQUESTS, rows, start, isOther ? lastStart : stop, bias);
      if (isOther) this.addJsonLines(outcome, 1, lastStart, stop, bias);
      else if (outcome) this.noteRecord(outcome, reader.governing, scanner.rows - 1);
      if (!reader.json) counts.lines += lines;
      if (isOther) counts.otherTelemetry++;
      else counts.continued += lines - rows;
      if (!outcome) return stop;
      start = stop;
    }
  }

  /** `end` is after the last one's line end. */
  private addJsonLines(table: string, lines: number, start: number, end: number, bias: number): void {
    const lastEnd = end - (this.scanner.memory[end - 2] === CR ? 2 : 1);
    this.extendRun(table, this.piece.counts.lines + 1, lines, start, lastEnd, bias);
    this.piece.counts.lines += lines;
  }

  private parseLine(start: number, end: number, offset: number): void {
    const { reader } = this;
    const { counts } = this.piece;
    const kind = reader.read(this.scanner.memory, start, end);
    if (kind !== 'blank' && kind !== 'directive') {
      this.sawRow();
      this.piece.isOrdinary = false;
    }
    counts.lines++;
    if (kind === 'entry' && reader.record) this.addRecord(reader.record, offset);
    else if (kind === 'entry') this.addEntry(offset);
    else if (kind === 'other') counts.otherTelemetry++;
    else if (kind === 'skipped') this.skip(reader.reason);
    else if (kind === 'blank') counts.blank++;
    else counts.directives++;
    if (kind === 'other' || (kind === 'entry' && reader.isPlainJson)) {
      const stop = reader.isPlainJson ? contentEnd(this.scanner.memory, reader.rowStart, end) : end;
      const table = kind === 'other' ? reader.otherTable : REQUESTS;
      this.extendRun(table, counts.lines, 1, reader.rowStart, stop, offset - start);
    }

    if (reader.directive === undefined || !isGoverning(reader.directive)) return;
    // A directive joined onto a row governs from the next line.
    this.record({ line: counts.lines + (kind === 'directive' ? 0 : 1), directive: reader.directive });
    reader.govern(this.header);
  }

  private extendRun(table: string, line: number, lines: number, start: number, stop: number, bias: number): void {
    const { memory } = this.scanner;
    const { runs } = this.piece;
    const from = start + bias + this.nulsLeftOut;
    const end = stop + bias + this.nulsLeftOut;
    const last = runs.at(-1);
    // Whether only an LF or CRLF separates this line from the last.
    const adjoins =
      last?.table === table && memory[start - 1] === LF && from - last.end <= (memory[start - 2] === CR ? 2 : 1);
    if (last && adjoins) Object.assign(last, { lines: last.lines + lines, end });
    else runs.push({ table, line, lines, offset: from, end });
  }

  private sawRow(): void {
    if (this.reader.governing?.directiveDay) this.piece.usedDirectiveDate = true;
    if (!this.afterRow) this.record({ line: this.piece.counts.lines + 1, directive: null });
  }

  private record(event: HeaderEvent): void {
    this.piece.events.push(event);
    this.header = applyEvent(this.header, event.directive);
    this.afterRow = event.directive === null;
  }

  private skip(message: string): void {
    const { counts, problems } = this.piece;
    counts.skipped++;
    if (problems.length < MAX_PROBLEMS) problems.push({ line: counts.lines, message });
  }

  private noteDialect(dialect: string, isUndated: boolean, batchRow: number): void {
    const last = this.piece.ranges.at(-1);
    if (last?.dialect === dialect && last.isUndated === isUndated) return;
    this.piece.ranges.push({ firstRow: this.flushedRows + batchRow, dialect, isUndated });
    // So that a return to an earlier dialect is reported.
    this.scanner.records.startRound();
  }

  private noteLayout(layout: Layout, batchRow?: number): void {
    if (layout === this.noted) return;
    this.layouts.add((this.noted = layout));
    if (!this.options.textsOnly) this.names.addLayout(layout);
    if (batchRow !== undefined) this.noteDialect(layout.dialect.name, layout.directiveDay !== undefined, batchRow);
    for (const note of layout.notes) this.piece.notes.add(note);
  }

  private addEntry(offset: number): void {
    const { scanner } = this;
    const { row, layout, dateNote } = this.reader;
    const { rows: at } = scanner;
    this.noteLayout(layout, at);
    if (dateNote) this.piece.notes.add(dateNote);
    this.addNumbers(row, isErrorStatus(row.status), offset);
    const { cells, textsUsed } = this.scanner.planOf(layout);
    for (let column = 0; column < cells.length; column++)
      scanner.texts[column][at] = this.intern(column, cells[column]);
    scanner.textsUsed |= textsUsed;
    scanner.endRow(1);
  }

  private noteRecord({ values, isUndated, notes }: RequestRecord, layout: Layout | undefined, batchRow: number): void {
    if (values instanceof JsonValues) {
      if (!this.options.textsOnly) this.names.addRecord(values);
    } else if (layout) {
      this.noteLayout(layout);
    }
    this.noteDialect(values.dialect.name, isUndated, batchRow);
    for (const note of notes) this.piece.notes.add(note);
  }

  private addRecord(record: RequestRecord, offset: number): void {
    const { scanner } = this;
    this.noteRecord(record, this.reader.layout, scanner.rows);
    this.addNumbers(record, record.failed, offset);
    this.options.columns.forEach((source, column) => {
      const text = record.values.text(source);
      scanner.texts[column][scanner.rows] = text === null ? NO_TEXT : scanner.internText(column, text);
      if (text !== null) scanner.textsUsed |= 1 << column;
    });
    scanner.endRow(record.weight);
  }

  private addNumbers(row: RowNumbers, failed: boolean, offset: number): void {
    const { columns, rows: at } = this.scanner;
    columns.time[at] = row.time;
    columns.duration[at] = row.duration;
    columns.bytes[at] = row.bytesSent;
    columns.status[at] = row.status;
    columns.substatus[at] = row.substatus;
    columns.failed[at] = Number(failed);
    columns.line[at] = this.piece.counts.lines;
    columns.offset[at] = offset;
  }

  private intern(column: number, cell: TextCell): number {
    const { scanner } = this;
    const { row } = this.reader;
    if (!row.locateText(cell)) return NO_TEXT;
    const recoded = CodePage.needed(scanner.memory, row.textStart, row.textEnd);
    if (recoded) this.piece.notes.add(row.codePage.note);
    const isAsLogged = !recoded && !row.cells.doubled[row.textField] && cell.parameter === undefined;
    if (isAsLogged) return scanner.internBytes(column, row.textStart, row.textEnd);
    return scanner.internText(column, row.text(cell) ?? '');
  }

  private flush(): void {
    this.flushedRows += this.scanner.rows;
    this.piece.batches.push(this.scanner.takeBatch(this.options.textsOnly, this.batchBuffer));
    this.batchBuffer = undefined;
  }
}
