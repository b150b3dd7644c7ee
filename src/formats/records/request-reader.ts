// Turns a record's named values into a request, or says why they are none.
import { cutMiddle } from '../../common/wording';
import { isErrorStatus } from '../../table/batch';
import { NO_STATUS, NO_SUBSTATUS, NO_TIME } from '../../table/batch-layout';
import type { NamedDialect, RecordValue } from '../dialects/dialect';
import { OTHER_TABLES, OTHER_TELEMETRY, REPEATS } from '../dialects/other-telemetry';
import type { FileFormat } from '../file-format';
import type { Layout } from '../layout';
import { MAX_DURATION_MS } from '../limits';
import type { ReadOptions } from '../options';
import type { RowNumbers } from '../row-reader';
import { isStorableTime } from '../values/dates';
import { AmountReader } from './amount-reader';
import type { RecordValues } from './record-values';
import { TimeReader } from './time-reader';

export interface RequestRecord extends RowNumbers {
  kind: 'entry';
  values: RecordValues;
  failed: boolean;
  weight: number;
  /** Whether it has a time of day and no date. */
  isUndated: boolean;
  /** What was assumed. */
  notes: string[];
}

export type TelemetryRecord = RequestRecord | { kind: 'other'; table: string } | { kind: 'skipped'; reason: string };

export const SAMPLED =
  'The telemetry is sampled. Entries and errors count records; the counts, means and percentiles in tables are weighted by the requests that each stands for.';

export const BARE = 'It has no time and no status.';

const TABLE_OF_KIND = new Map(
  Object.entries(OTHER_TABLES).flatMap(([table, kinds]) => kinds.map((kind) => [kind, table])),
);

export const isOtherKind = (kind: string): boolean => TABLE_OF_KIND.has(kind);
export const tableOfKind = (kind: string): string => TABLE_OF_KIND.get(kind) ?? OTHER_TELEMETRY;

export const skipped = (reason: string): TelemetryRecord => ({ kind: 'skipped', reason });
export const other = (table: string): TelemetryRecord => ({ kind: 'other', table });

const notA = (kind: string, value: unknown): TelemetryRecord =>
  skipped(`"${cutMiddle(typeof value === 'string' ? value : JSON.stringify(value), 40)}" is not a ${kind}.`);

const below = (limit: number, value: number): number => (Number.isInteger(value) && value < limit ? value : limit);

/** As databases and scripts print a missing value. */
export const NOTHING = ['null', 'none', 'nan', 'n/a'];

function present(values: RecordValues, name: RecordValue): unknown {
  const value = values.raw(name);
  return typeof value === 'string' && value.length < 5 && NOTHING.includes(value.toLowerCase()) ? undefined : value;
}

/** Excel writes these in its own language. */
export const TRUE =
  'true 1 yes wahr vrai verdadero verdadeiro vero waar san sant sand tosi prawda pravda igaz истина doğru'.split(' ');
export const FALSE =
  'false fals 0 no falsch faux falso onwaar falsk falskt usann epätosi fałsz nepravda hamis ложь yanliş'.split(' ');

function flagOf(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).toLowerCase() : '';
  return TRUE.includes(text) ? true : FALSE.includes(text) ? false : undefined;
}

/** Besides its time, duration and size, a record's numbers and notes depend on no other values than these. */
export const decidingValues = ({ needs = [], unitByServer }: NamedDialect): RecordValue[] => [
  ...(['kind', 'success', 'status', 'substatus', 'weight', 'samplingPercent'] as const),
  ...needs,
  ...(unitByServer ? (['server'] as const) : []),
];

export class RequestReader {
  readonly times: TimeReader;
  readonly amounts: AmountReader;

  constructor(
    private readonly format: FileFormat,
    options: ReadOptions,
  ) {
    this.times = new TimeReader(format, options);
    this.amounts = new AmountReader(format, options);
  }

  /** A JSON record has no layout. */
  read(values: RecordValues, layout?: Layout): TelemetryRecord {
    const { dialect } = values;
    const notes = dialect.note ? [dialect.note] : [];
    const rawTime = present(values, 'time');
    const rawDate = present(values, 'date');
    const time = this.times.read(rawTime, rawDate, dialect, layout, notes);
    if (time !== NO_TIME && !isStorableTime(time))
      return this.times.isBadDate && rawDate !== undefined ? notA('date', rawDate) : notA('time', rawTime ?? rawDate);
    const otherTable = this.otherTableOf(values);
    if (otherTable) return other(otherTable);

    const rawDuration = present(values, 'ms');
    const duration = rawDuration === undefined ? NaN : this.amounts.milliseconds(rawDuration, values, layout, notes);
    if (rawDuration !== undefined && !(duration <= MAX_DURATION_MS)) return notA('duration', rawDuration);
    const rawSuccess = present(values, 'success');
    const success = flagOf(rawSuccess);
    if (layout && rawSuccess !== undefined && success === undefined) return notA('success flag', rawSuccess);
    const rawStatus = present(values, 'status');
    const status = below(NO_STATUS, this.amounts.decimal(rawStatus));
    // A request that has its own flag may have any result code, as one from a queue does.
    if (status === NO_STATUS && rawStatus !== undefined && success === undefined) return notA('status', rawStatus);
    // Such as a spreadsheet's row of totals.
    const isBare = layout && time === NO_TIME && status === NO_STATUS && success === undefined;
    if (isBare && (dialect.paths.time || values.text({ field: 'resource' }) === null)) return skipped(BARE);

    const count = this.amounts.whole(values.raw('weight') ?? 100 / this.amounts.decimal(values.raw('samplingPercent')));
    const weight = count > 0 && count < 1e9 ? count : 1;
    if (weight !== 1) notes.push(SAMPLED);
    return {
      kind: 'entry',
      values,
      time,
      status,
      substatus: below(NO_SUBSTATUS, this.amounts.decimal(values.raw('substatus'))),
      duration,
      bytesSent: this.amounts.whole(values.raw('bytes')),
      failed: success === undefined ? isErrorStatus(status) : !success,
      weight,
      isUndated: this.times.isUndated,
      notes,
    };
  }

  private otherTableOf(values: RecordValues): string | undefined {
    const { kinds, needs, paths, variant } = values.dialect;
    const kind = present(values, 'kind');
    if (typeof kind === 'string' && !kinds?.some((each) => each === kind || each.toLowerCase() === kind.toLowerCase()))
      return tableOfKind(kind);
    if (kind === undefined && needs?.some((name) => paths[name] && present(values, name) === undefined))
      return OTHER_TELEMETRY;
    return variant && this.format.variant && variant !== this.format.variant ? REPEATS : undefined;
  }
}
