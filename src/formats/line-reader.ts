// Decides what one line is, under the header that governs it. In a table, a "line" is a row, and may span several.
import type { ColumnSource } from '../fields/catalogue';
import { NO_TIME } from '../table/batch-layout';
import { contentEnd, contentStart, HASH, QUOTE, TAB } from './bytes';
import { FIXED_DIALECTS, PLAIN_VARIANT } from './dialects/fixed';
import { MESSAGE_DIALECTS } from './dialects/messages';
import { TRACES } from './dialects/other-telemetry';
import type { FileFormat } from './file-format';
import { prefixLength } from './framing/grep-prefix';
import { headerKey, SEPARATOR_LINE, type Header } from './framing/header';
import { consoleMessageEnd, type RecordEnd } from './framing/record-ends';
import { fixedLayout, type Layout } from './layout';
import { headerLayout, messageLayout, namesColumns } from './named-layout';
import type { ReadOptions } from './options';
import { CellValues } from './records/cell-values';
import { JsonReader } from './records/json-reader';
import { other, RequestReader, skipped, type RequestRecord, type TelemetryRecord } from './records/request-reader';
import { RowReader, type RowNumbers } from './row-reader';
import { textCellOf, type TextCell } from './text-cells';
import { dependsOnOrder } from './values/dates';

export type LineKind = 'entry' | 'directive' | 'blank' | 'skipped' | 'other';

const JOINED_DIRECTIVE = /#(?:Software|Version|Date|Start-Date|Fields):/;
export const NO_LAYOUT = 'No #Fields line stands above it, and it fits no known layout.';
/** In a table, a value may start with #, as Excel's #NAME? does. */
const TABLE_DIRECTIVE = /^"?#\s*([\w-]+:|TYPE )/;
const EMPTY_ROW = /^(?:""|[,;\s])+$/;

const MESSAGES = MESSAGE_DIALECTS.map((dialect) => ({ marker: new RegExp(dialect.marker), dialect }));

/** Holds what it found about the last line, and is reused for the next. */
export class LineReader {
  readonly row: RowReader;
  readonly requests: RequestReader;
  readonly json: JsonReader | undefined;
  /** The layout that the header gives. */
  governing: Layout | undefined;
  /** The layout that the last row was read by. In JSON it means nothing, and nor does `row`. */
  layout: Layout;
  /** The last entry, where its values have names. `row` then has its cells, and not its numbers. */
  record: RequestRecord | undefined;
  /** The table of the last line that was telemetry of another kind. */
  otherTable = '';
  /** Why the last line was skipped. */
  reason = '';
  /** The last line's directive. A row has one too where a log with no final line end had another joined on. */
  directive: string | undefined;
  /** Where the last line starts, without padding. */
  rowStart = 0;
  /** Where it starts after grep's prefix. */
  valuesStart = 0;
  /** Where the last entry ends: short of its line's end only if a directive was joined on. */
  rowEnd = 0;
  private readonly fixed: Layout[];
  private readonly messages: { marker: RegExp; layout: Layout }[];
  private readonly cells = new WeakMap<ColumnSource, { layout: Layout; cell: TextCell }>();
  private named: TelemetryRecord | undefined;
  private header: Header | undefined;
  private key = '';

  constructor(
    readonly format: FileFormat,
    private readonly options: ReadOptions,
  ) {
    this.row = new RowReader(options, format.dateOrder);
    this.requests = new RequestReader(format, options);
    this.json = format.lines === 'json' ? new JsonReader(this.requests, format.map, options) : undefined;
    const messages = format.lines === 'messages' ? MESSAGES : [];
    this.messages = messages.map(({ marker, dialect }) => ({ marker, layout: messageLayout(dialect) }));
    const dialects = FIXED_DIALECTS.filter(({ variant }) => !variant || variant === (format.variant ?? PLAIN_VARIANT));
    this.fixed = dialects.map((dialect) => fixedLayout(dialect, options));
    this.layout = this.fixed[0];
  }

  govern(header: Header): void {
    if (header === this.header) return;
    this.header = header;
    const key = headerKey(header);
    if (key === this.key && !this.governing?.directiveDay) return;
    this.key = key;
    const fields = header.fields ?? this.format.assumedFields;
    this.governing = fields === undefined ? undefined : headerLayout({ ...header, fields }, this.options);
    const note = header.fields ? undefined : this.format.assumedFieldsNote;
    if (note) this.governing?.notes.unshift(note);
  }

  /** Set while a record may span lines. */
  get recordEnd(): RecordEnd | undefined {
    if (this.format.prefix) return undefined;
    return this.format.lines === 'messages' ? consoleMessageEnd : this.governing?.recordEnd;
  }

  /** Whether its lines are JSON that any reader of JSON could take. */
  get isPlainJson(): boolean {
    return this.json !== undefined && !this.format.prefix;
  }

  /** The numbers of the last entry. */
  get numbers(): RowNumbers {
    return this.record ?? this.row;
  }

  /** Whether the last entry has a time of day and no date. */
  get isUndated(): boolean {
    return this.record?.isUndated ?? this.layout.directiveDay !== undefined;
  }

  /** What was assumed about the last row's date. */
  get dateNote(): string | undefined {
    const { dateOrderNote } = this.format;
    return dateOrderNote && this.layout.positions.date >= 0 && dependsOnOrder(this.row.date.text)
      ? dateOrderNote
      : undefined;
  }

  /** What the last entry puts in a column. */
  text(source: ColumnSource): string | null {
    if (this.record) return this.record.values.text(source);
    let known = this.cells.get(source);
    if (known?.layout !== this.layout)
      this.cells.set(source, (known = { layout: this.layout, cell: textCellOf(this.layout, source) }));
    return this.row.text(known.cell);
  }

  read(bytes: Buffer, lineStart: number, lineEnd: number): LineKind {
    this.directive = this.record = undefined;
    let start = (this.rowStart = contentStart(bytes, lineStart, lineEnd));
    const end = contentEnd(bytes, start, lineEnd);
    const { prefix } = this.format;
    if (prefix) start = contentStart(bytes, start + prefixLength(prefix, bytes, start, end), end);
    if (start === end) return 'blank';
    this.valuesStart = start;
    this.rowEnd = lineEnd;
    if (this.json) return this.take(this.json.read(this.row.codePage.decode(bytes, start, end)));
    if (this.messages.length > 0) return this.take(this.readMessage(bytes, start, end));
    const isMarked = bytes[start] === HASH || (bytes[start] === QUOTE && bytes[start + 1] === HASH);
    const mayBeDirective = isMarked && !this.isTableRow(bytes, start, end);
    if (mayBeDirective && this.readDirective(this.row.codePage.decode(bytes, start, end))) return 'directive';
    const kind = this.readRow(bytes, start, end, lineStart, lineEnd);
    return kind === 'entry' ? kind : this.readMisfit(kind, bytes, start, end);
  }

  /** A table's first column may hold what a client sent, and so look like a directive. */
  private isTableRow(bytes: Buffer, start: number, end: number): boolean {
    const { governing, row } = this;
    if (!governing?.named || row.read(governing, bytes, start, end, () => undefined) !== undefined) return false;
    const { status, ms } = governing.positions;
    return [status, ms].some((field) => field >= 0 && /^\d[\d.,]*$/.test(row.value(field) ?? ''));
  }

  private readDirective(text: string): boolean {
    const isDirective = this.governing?.named?.separator
      ? TABLE_DIRECTIVE.test(text)
      : text[0] === '#' || TABLE_DIRECTIVE.test(text);
    // A spreadsheet quotes a directive, or each of its words.
    if (isDirective) this.directive = text[0] === '#' ? text : text.replaceAll('"', '');
    return isDirective;
  }

  /** A line that is no request may yet be a header, or have one joined on. */
  private readMisfit(kind: LineKind, bytes: Buffer, start: number, end: number): LineKind {
    const text = this.row.codePage.decode(bytes, start, end);
    if (text.length < 4096 && EMPTY_ROW.test(text)) return 'blank';
    // An empty first name leaves a tab at the start.
    const withTab = bytes[start - 1] === TAB ? `\t${text}` : text;
    if (SEPARATOR_LINE.test(text) || namesColumns(withTab, this.options)) {
      this.directive = withTab;
      return 'directive';
    }
    const joined = kind === 'skipped' ? bytes.toString('latin1', start, end).search(JOINED_DIRECTIVE) : -1;
    // In a table, a value may hold anything.
    if (joined < 0 || this.governing?.named) return kind;
    this.directive = this.row.codePage.decode(bytes, start + joined, end);
    this.rowEnd = contentEnd(bytes, start, start + joined);
    return this.readRow(bytes, start, this.rowEnd, start, this.rowEnd);
  }

  private take(record: TelemetryRecord): LineKind {
    if (record.kind === 'entry') this.record = record;
    else if (record.kind === 'other') this.otherTable = record.table;
    else this.reason = record.reason;
    return record.kind;
  }

  private readNamed(layout: Layout, bytes: Buffer, start: number, end: number): TelemetryRecord {
    const fault = this.row.read(layout, bytes, start, end, () => {
      this.named = layout.named && this.requests.read(new CellValues(this.row, layout.named), layout);
      return this.named?.kind === 'skipped' ? this.named.reason : undefined;
    });
    this.layout = layout;
    return fault === undefined && this.named ? this.named : skipped(fault ?? NO_LAYOUT);
  }

  private readMessage(bytes: Buffer, start: number, end: number): TelemetryRecord {
    const text = bytes.toString('latin1', start, Math.min(end, start + 8192));
    const layout = this.messages.find(({ marker }) => marker.test(text))?.layout;
    if (!layout) return other(TRACES);
    const record = this.readNamed(layout, bytes, start, end);
    return this.row.cells.count > 0 ? record : skipped('It starts like a request line, and does not go on like one.');
  }

  /** Rows of a headerless format are accepted under any header, since logs get joined. */
  private readRow(bytes: Buffer, start: number, end: number, lineStart: number, lineEnd: number): LineKind {
    const { governing } = this;
    let reason: string | undefined;
    if (governing?.named) {
      // Where tabs are the separator, those at the ends are no padding.
      const hasTabs = governing.named.separator === TAB;
      let [from, to] = [start, end];
      while (hasTabs && from > lineStart && bytes[from - 1] === TAB) from--;
      while (hasTabs && to < lineEnd && bytes[to] === TAB) to++;
      this.rowStart = Math.min(from, this.rowStart);
      const record = this.readNamed(governing, bytes, from, to);
      if (record.kind !== 'skipped') return this.take(record);
      reason = record.reason;
    } else if (governing) {
      this.layout = governing;
      reason = this.row.read(governing, bytes, start, end);
      if (reason === undefined) return 'entry';
    }
    for (const layout of this.fixed) {
      const fault = this.row.read(layout, bytes, start, end);
      // Without a time it is only some text with the right number of commas.
      if (fault === undefined && this.row.time !== NO_TIME) {
        this.layout = layout;
        // The next row most likely has the same layout.
        if (layout !== this.fixed[0]) this.fixed.unshift(...this.fixed.splice(this.fixed.indexOf(layout), 1));
        return 'entry';
      }
      if (this.row.cells.count === layout.fields.length) reason ??= fault;
    }
    this.reason = reason ?? NO_LAYOUT;
    return 'skipped';
  }
}
