// The numbers of a record. Each function gives NaN for what is not one.
import { SEMICOLON } from '../bytes';
import type { NamedDialect } from '../dialects/dialect';
import type { FileFormat } from '../file-format';
import { NOTES, type Layout } from '../layout';
import { useOption, type DecimalMark, type ReadOptions } from '../options';
import { isAmbiguous, markAsWritten, otherMark, plainNumber, withOwnUnit } from '../values/amounts';
import { scaled } from '../values/numbers';
import type { RecordValues } from './record-values';

/** Seconds are multiplied instead. */
export const PER_MS = { s: 0, ms: 1, us: 1e3, '100ns': 1e4, ns: 1e6 };

export const inMilliseconds = (amount: number, perMs: number): number =>
  perMs ? amount / perMs : scaled(amount, 1000);

/** A spreadsheet whose decimal mark is the comma turns 868.0001 into 8.680.001. */
const LOST_POINT = /^\d{1,3}(\.\d{3}){2,}$/;

const MARK_NOTES: Record<DecimalMark, string> = {
  point: `Durations were read with a decimal point, so that 1,234 is a whole number. To change that ${useOption('decimalMark')}`,
  comma: `Durations were read with a decimal comma, so that 1.234 is a whole number. To change that ${useOption('decimalMark')}`,
};

function amountOf(value: unknown, markOf: (text: string) => DecimalMark): number {
  if (typeof value === 'number') return value >= 0 ? value : NaN;
  return typeof value === 'string' ? Number(plainNumber(value, markOf(value)) ?? NaN) : NaN;
}

const asGrouping = (text: string): DecimalMark => otherMark(markAsWritten(text));

export class AmountReader {
  /** The last duration as it was written, and as a number in its own unit. */
  written = '';
  amount = NaN;
  perMs = 1;

  constructor(
    private readonly format: FileFormat,
    private readonly options: ReadOptions,
  ) {}

  /** For a count, in which 1,234 and 1.234 are the same. */
  whole(value: unknown): number {
    return amountOf(value, this.format.lines === 'json' ? markAsWritten : asGrouping);
  }

  /** For a value that is never as large as a thousand. */
  decimal(value: unknown): number {
    return amountOf(value, markAsWritten);
  }

  /** It adds what it assumed to `notes`. */
  milliseconds(value: unknown, values: RecordValues, layout: Layout | undefined, notes: string[]): number {
    const own = typeof value === 'string' ? withOwnUnit(value) : undefined;
    let unit = own?.unit ?? this.unitOf(values, notes);
    this.written = typeof value === 'string' ? value : '';
    if (unit === 'ms' && !values.dialect.wholeDurations && LOST_POINT.test(this.written)) return NaN;
    const markOf = (text: string): DecimalMark =>
      !layout?.named?.separator || !isAmbiguous(text) || own
        ? markAsWritten(text)
        : this.ambiguousMark(text, { ...values.dialect, unit }, layout.named.separator, notes);
    const amount = (this.amount = amountOf(own?.amount ?? value, markOf));
    if (!unit) {
      notes.push(NOTES.unit);
      const hasDecimals = !Number.isInteger(amount) || /[.,](\d\d?|0+)$/.test(this.written);
      unit = hasDecimals && !(isAmbiguous(this.written) && amount >= 1000) ? 's' : 'ms';
    }
    return inMilliseconds(amount, (this.perMs = PER_MS[unit]));
  }

  private unitOf(values: RecordValues, notes: string[]): NamedDialect['unit'] {
    const { unit, unitByServer, unitNote } = values.dialect;
    // The option is meant for the logs that lie beside telemetry whose unit is beyond doubt.
    if (this.options.durationUnit && (unitNote || !unit)) return this.options.durationUnit;
    if (unitNote) notes.push(unitNote);
    return unitByServer && values.text({ field: 'server' })?.startsWith(unitByServer.start) ? unitByServer.unit : unit;
  }

  private ambiguousMark(text: string, dialect: NamedDialect, separator: number, notes: string[]): DecimalMark {
    if (this.format.decimalMark) return this.format.decimalMark;
    if (dialect.wholeDurations) return asGrouping(text);
    // A spreadsheet takes semicolons where the comma is its decimal mark. No request takes a thousand seconds.
    const mark = dialect.unit === 's' ? markAsWritten(text) : separator === SEMICOLON ? 'comma' : 'point';
    if (separator === SEMICOLON || markAsWritten(text) === 'comma') notes.push(MARK_NOTES[mark]);
    return mark;
  }
}
