// The plain reader: it decides what a row is, in every dialect. The scanner is faster, and must give the same results.
import { isAscii } from 'node:buffer';
import { cutMiddle, plural } from '../common/wording';
import { NO_STATUS, NO_SUBSTATUS, NO_TIME } from '../table/batch-layout';
import { COLON, COMMA, DASH, find } from './bytes';
import { Cells } from './framing/cells';
import { CodePage } from './values/code-page';
import { DAY_SECONDS, DISORDER_SECONDS, isStorableTime, parseDate, parseTime, RepeatedValue } from './values/dates';
import type { Layout } from './layout';
import { milliseconds, wholeNumber } from './values/numbers';
import { parseUtcOffset, type DateOrder, type ReadOptions } from './options';
import { parameterOf } from './values/query-string';
import { BEFORE_QUESTION_MARK, FIRST_ADDRESS, WHOLE } from './scanner/memory-map';
import type { TextCell } from './text-cells';

const [QUESTION_MARK, OPEN_BRACKET, CLOSE_BRACKET] = [0x3f, 0x5b, 0x5d];

export const OUTSIDE_YEARS = 'Its date is outside the years 1970 to 2105.';

export interface RowNumbers {
  time: number;
  status: number;
  substatus: number;
  duration: number;
  bytesSent: number;
}

/** Holds the last row that it read, and is reused for the next. */
export class RowReader implements RowNumbers {
  readonly cells = new Cells();
  readonly codePage: CodePage;
  readonly date: RepeatedValue;
  time = NO_TIME;
  status = NO_STATUS;
  substatus = NO_SUBSTATUS;
  duration = NaN;
  bytesSent = NaN;
  /** Set by `locateText`. */
  textField = -1;
  textStart = 0;
  textEnd = 0;
  private readonly zone = new RepeatedValue(parseUtcOffset);
  private bytes: Buffer = Buffer.alloc(0);
  private rowStart = 0;
  /** Where most of a row's values are wanted as text, one string for the row is quicker than one for each. */
  private asciiText = '';

  constructor(options: ReadOptions, dateOrder: DateOrder) {
    this.codePage = new CodePage(options);
    this.date = new RepeatedValue((text) => parseDate(text, dateOrder));
  }

  /**
   * Reads a row that has no padding at either end. Returns why it does not fit, or nothing if it does. `readValues`
   * does the same for one way of splitting it.
   */
  read(
    layout: Layout,
    bytes: Buffer,
    start: number,
    end: number,
    readValues?: () => string | undefined,
  ): string | undefined {
    if (layout.fault) return layout.fault;
    const { cells } = this;
    this.bytes = bytes;
    this.rowStart = start;
    this.asciiText = layout.named && isAscii(bytes.subarray(start, end)) ? bytes.toString('latin1', start, end) : '';
    let found = 0;
    let fault: string | undefined;
    for (const { split } of layout.splittings) {
      cells.count = 0;
      split(bytes, start, end, cells);
      found ||= cells.count;
      if (cells.count !== layout.fields.length) continue;
      const badValue = readValues ? readValues() : this.readValues(layout);
      if (badValue === undefined) return undefined;
      fault ??= badValue;
    }
    return fault ?? `It has ${plural(found, 'value')} where its layout has ${layout.fields.length}.`;
  }

  /** A value of the row as text, or `null` if it is missing. */
  value(field: number): string | null {
    const { cells } = this;
    return cells.isMissing(this.bytes, field) ? null : this.decode(field, cells.starts[field], cells.ends[field]);
  }

  /** Finds the part of a value that a cell names. Returns false if that is missing. */
  locateText({ position, part, fallback }: TextCell): boolean {
    if (!this.locateField(position)) return false;
    if (part === FIRST_ADDRESS) return this.keepFirstAddress() || (this.locateField(fallback) && this.hasText());
    if (part !== WHOLE) {
      const mark = find(this.bytes, this.textStart, this.textEnd, QUESTION_MARK);
      if (part === BEFORE_QUESTION_MARK) this.textEnd = mark;
      else this.textStart = Math.min(mark + 1, this.textEnd);
    }
    return this.hasText();
  }

  /** What the row puts in a text column. */
  text(cell: TextCell): string | null {
    const text = this.locateText(cell) ? this.decode(this.textField, this.textStart, this.textEnd) : null;
    return cell.parameter === undefined ? text : parameterOf(text, cell.parameter);
  }

  private decode(field: number, start: number, end: number): string {
    const { asciiText, rowStart } = this;
    const text = asciiText
      ? asciiText.slice(start - rowStart, end - rowStart)
      : this.codePage.decode(this.bytes, start, end);
    const quote = this.cells.doubled[field] && String.fromCharCode(this.cells.doubled[field]);
    return quote && text.includes(quote) ? text.replaceAll(quote + quote, quote) : text;
  }

  private locateField(field: number): boolean {
    if (field < 0) return false;
    this.textField = field;
    this.textStart = this.cells.starts[field];
    this.textEnd = this.cells.ends[field];
    return true;
  }

  private hasText(): boolean {
    const length = this.textEnd - this.textStart;
    return length > 1 || (length === 1 && this.bytes[this.textStart] !== DASH);
  }

  /** Narrows a list such as `a:1,+b:2` or `[::1]:80` to its first address, without the port. */
  private keepFirstAddress(): boolean {
    const { bytes, textStart } = this;
    const end = find(bytes, textStart, this.textEnd, COMMA);
    if (textStart < end && bytes[textStart] === OPEN_BRACKET) {
      this.textStart++;
      this.textEnd = find(bytes, textStart, end, CLOSE_BRACKET);
    } else {
      const colon = find(bytes, textStart, end, COLON);
      this.textEnd = colon < end && find(bytes, colon + 1, end, COLON) === end ? colon : end;
    }
    return this.hasText();
  }

  private readValues(layout: Layout): string | undefined {
    const { positions } = layout;
    const { bytes, cells } = this;
    const badTime = this.readTime(layout);
    if (badTime) return badTime;

    this.status = NO_STATUS;
    if (!cells.isMissing(bytes, positions.status)) {
      this.status = this.whole(positions.status);
      if (!(this.status < NO_STATUS)) return this.notA('status', positions.status);
    }
    this.duration = NaN;
    if (!cells.isMissing(bytes, positions.ms)) {
      this.duration = milliseconds(bytes, cells.starts[positions.ms], cells.ends[positions.ms], layout.unit);
      if (Number.isNaN(this.duration)) return this.notA('duration', positions.ms);
    }
    const substatus = this.whole(positions.substatus);
    this.substatus = substatus < NO_SUBSTATUS ? substatus : NO_SUBSTATUS;
    this.bytesSent = this.whole(positions.bytes);
    return undefined;
  }

  private readTime({ positions, directiveDay, utcOffset }: Layout): string | undefined {
    const { bytes, cells } = this;
    const { starts, ends } = cells;
    let midnight = directiveDay?.midnight ?? NaN;
    if (!cells.isMissing(bytes, positions.date)) {
      midnight = this.date.read(bytes, starts[positions.date], ends[positions.date]);
      if (Number.isNaN(midnight)) return this.notA('date', positions.date);
    }
    this.time = NO_TIME;
    if (cells.isMissing(bytes, positions.time)) return undefined;
    const second = parseTime(bytes, starts[positions.time], ends[positions.time]);
    if (Number.isNaN(second)) return this.notA('time', positions.time);
    if (Number.isNaN(midnight)) return undefined;

    if (directiveDay && second < directiveDay.second - DISORDER_SECONDS) midnight += DAY_SECONDS;
    const offset =
      positions.offset < 0 ? utcOffset : this.zone.read(bytes, starts[positions.offset], ends[positions.offset]);
    if (Number.isNaN(offset)) return this.notA('time zone', positions.offset);
    this.time = midnight + second - offset;
    return isStorableTime(this.time) ? undefined : OUTSIDE_YEARS;
  }

  private whole(field: number): number {
    return field < 0 ? NaN : wholeNumber(this.bytes, this.cells.starts[field], this.cells.ends[field]);
  }

  private notA(kind: string, field: number): string {
    return `"${cutMiddle(this.value(field) ?? '', 40)}" is not a ${kind}.`;
  }
}
