import { CATALOGUE, FIELD_IDS, type FieldId } from '../fields/catalogue';
import { DAY_SECONDS, parseDate, parseTime } from './values/dates';
import type { FixedDialect, HeaderSign, NamedDialect, RecordValue, RowDialect } from './dialects/dialect';
import { OTHER_W3C, W3C_DIALECTS } from './dialects/w3c';
import { splitNcsa } from './framing/ncsa';
import type { RecordEnd } from './framing/record-ends';
import { SPLITTERS, type Splitting } from './framing/splitters';
import { directiveValue, hasStartDate, type Header } from './framing/header';
import { MAX_FIELDS } from './limits';
import type { Unit } from './values/numbers';
import { parseUtcOffset, useOption, type DurationUnit, type ReadOptions } from './options';

/** The place in a row of the value that gives each field, or -1. */
export type Positions = Record<FieldId, number>;

/** For a row whose values are read as a record's are, and not in the ordinary spellings of W3C. */
export interface NamedLayout {
  dialect: NamedDialect;
  /** The places of the columns that give each value, best first. */
  columns: Partial<Record<RecordValue, number[]>>;
  /** In lower case. */
  byName: Map<string, number>;
  /** Of delimited text. */
  separator?: number;
}

/** Everything needed to read a row, worked out once per header. */
export interface Layout {
  dialect: RowDialect;
  /** The first is the producer's own. */
  splittings: Splitting[];
  fields: string[];
  positions: Positions;
  resourceHasQuery: boolean;
  unit: Unit;
  /** Seconds east of UTC. */
  utcOffset: number;
  /** For rows with a time and no date: the midnight and the time of day of the last #Date. */
  directiveDay?: { midnight: number; second: number };
  scannable: boolean;
  named?: NamedLayout;
  /** Set where a row may span lines. */
  recordEnd?: RecordEnd;
  /** Why no row can be read this way. */
  fault?: string;
  /** What was assumed. */
  notes: string[];
}

const UNITS: Record<DurationUnit, Unit> = {
  ms: { wholeMs: 1, fractionMs: 1 },
  s: { wholeMs: 1000, fractionMs: 1000 },
  us: { wholeMs: 0.001, fractionMs: 0.001 },
  ns: { wholeMs: 1e-6, fractionMs: 1e-6 },
};

/** The W3C draft says seconds, yet writers of whole numbers nearly all mean milliseconds. */
const UNIT_BY_SPELLING: Unit = { wholeMs: 1, fractionMs: 1000 };

export const NOTES = {
  unit: `The header names no known producer, so time-taken was read as milliseconds where it is whole and as seconds where it has a decimal point. To fix the unit ${useOption('durationUnit')}`,
  dateFromDirective:
    'Rows have no date field, so the date is that of the last #Date line, and moves on when the time starts again.',
  noDate: 'Rows have no date field and no #Date line above them, so their times are shown from 2000-01-01.',
  noTime: 'Rows have no time field, so they take no part in the figures per minute.',
};

export const localTimeNote = ({ utcOffset }: ReadOptions): string =>
  utcOffset
    ? `Local times were read as UTC${utcOffset}.`
    : `Times are in a local time, which the log does not name; they are shown as if UTC. To convert them ${useOption('utcOffset')}`;

/** Where rows that have a time and no date at all are put. */
export const STAND_IN_DAY = { midnight: 10957 * DAY_SECONDS, second: 0 };

export function dayOfDirective(directive: string | undefined): Layout['directiveDay'] {
  const [date, time = ''] = directiveValue(directive ?? '').match(/[^\s,;]+/g) ?? [''];
  const midnight = parseDate(date, 'mdy');
  return Number.isNaN(midnight) ? undefined : { midnight, second: parseTime(Buffer.from(time), 0, time.length) || 0 };
}

function positionsOf(names: string[], dialect: RowDialect): Positions {
  const positionOf = (id: FieldId): number =>
    [...(dialect.names?.[id] ?? []), ...(CATALOGUE[id].logged ?? [])]
      .map((name) => names.indexOf(name))
      .find((position) => position >= 0) ?? -1;
  return Object.fromEntries(FIELD_IDS.map((id) => [id, positionOf(id)])) as Positions;
}

export const NO_REQUEST_FIELDS = 'The #Fields line above it names no URL, status or duration.';
export const TOO_WIDE = `The header above it names more than ${MAX_FIELDS} fields.`;

function faultOf(fields: string[], positions: Positions): string | undefined {
  if (fields.length > MAX_FIELDS) return TOO_WIDE;
  const describesRequests = positions.resource >= 0 || positions.status >= 0 || positions.ms >= 0;
  return describesRequests ? undefined : NO_REQUEST_FIELDS;
}

function build(dialect: RowDialect, fields: string[], dateDirective: string | undefined, options: ReadOptions): Layout {
  const names = fields.map((field) => field.toLowerCase());
  const positions = positionsOf(names, dialect);
  const notes = dialect.note ? [dialect.note] : [];

  const unitName = options.durationUnit ?? (names[positions.ms]?.endsWith('ms') ? 'ms' : dialect.unit);
  if (!unitName && positions.ms >= 0) notes.push(NOTES.unit);
  if (dialect.unitNote && !options.durationUnit) notes.push(dialect.unitNote);
  const unit = unitName ? UNITS[unitName] : UNIT_BY_SPELLING;

  const local = dialect.localTime === true || names[positions.time] === 'time-local';
  if (local) notes.push(localTimeNote(options));
  const utcOffset = local && options.utcOffset ? parseUtcOffset(options.utcOffset) : 0;

  let directiveDay: Layout['directiveDay'];
  if (positions.time < 0) {
    notes.push(NOTES.noTime);
  } else if (positions.date < 0) {
    directiveDay = dayOfDirective(dateDirective);
    notes.push(directiveDay ? NOTES.dateFromDirective : NOTES.noDate);
    directiveDay ??= STAND_IN_DAY;
  }

  const splittings = dialect.splitters.map((name): Splitting => SPLITTERS[name]);
  const fault = faultOf(fields, positions);
  const ordinaryTimes = positions.date >= 0 && positions.time >= 0 && positions.offset < 0 && utcOffset === 0;
  return {
    dialect,
    splittings,
    fields,
    positions,
    resourceHasQuery: positions.resource >= 0 && names[positions.resource] !== 'cs-uri-stem',
    unit,
    utcOffset,
    directiveDay,
    scannable: !fault && splittings[0].separator !== undefined && ordinaryTimes && Number.isInteger(unit.wholeMs),
    fault,
    notes,
  };
}

export function w3cDialectOf(header: Header, fields: string[]): RowDialect {
  const software = directiveValue(header.software ?? '').toLowerCase();
  const holds = (sign: HeaderSign): boolean =>
    new RegExp(sign.software ?? '').test(software) &&
    fields.some((field) => sign.anyField?.some((name) => name === field.toLowerCase()) ?? true) &&
    (!sign.startDate || hasStartDate(header));
  return W3C_DIALECTS.find(({ signs }) => signs.some(holds)) ?? OTHER_W3C;
}

export function w3cLayout(header: Header, fields: string[], options: ReadOptions): Layout {
  return build(w3cDialectOf(header, fields), fields, header.date, options);
}

export function fixedLayout(dialect: FixedDialect, options: ReadOptions): Layout {
  const layout = build(dialect, dialect.fields.split(' '), undefined, options);
  return dialect.durations ? { ...layout, splittings: [{ split: splitNcsa(dialect.durations) }] } : layout;
}
