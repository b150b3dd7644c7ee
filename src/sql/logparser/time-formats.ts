// Log Parser's timestamp formats, such as 'yyyy-MM-dd hh:mm:ss'. `h` counts to 24 unless `tt` is there too.
import { literal } from '../quoting';
import { asTimestamp, hasDate, hasTime, momentType, textSql, withValue, type Type, type Value } from './values';

export const DEFAULT_TIME_FORMAT = 'yyyy-MM-dd hh:mm:ss';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const PIECE = /y{1,4}|M{3,4}|d{3,4}|([MdhHmsln])(?:\1{1,2}|[pPxX])?|tt|\?|[^yMdhHmslnt?]+|t/g;

type Unit = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'milli' | 'nano';

interface Specifier {
  unit: Unit | 'weekday' | 'halfOfDay';
  /** For both JavaScript and DuckDB. */
  pattern: string;
  write(timestamp: string): string;
  /** For `strftime`, which is four times as fast, if it has one. */
  code?: string;
  /** Added to the number that is read. */
  base?: number;
  /** In lower case, if it is a month by name. */
  names?: string[];
}

type Piece = Specifier | string;

const NUMBERS: Record<string, [Unit, digits: number, of: (timestamp: string) => string]> = {
  M: ['month', 2, (at) => `month(${at})`],
  d: ['day', 2, (at) => `day(${at})`],
  h: ['hour', 2, (at) => `hour(${at})`],
  m: ['minute', 2, (at) => `minute(${at})`],
  s: ['second', 2, (at) => `second(${at})`],
  l: ['milli', 3, (at) => `millisecond(${at}) % 1000`],
  n: ['nano', 6, (at) => `microsecond(${at}) % 1000 * 1000`],
};

const NAMES: Record<string, [Specifier['unit'], code: string] | undefined> = {
  MMM: ['month', '%b'],
  MMMM: ['month', '%B'],
  ddd: ['weekday', '%a'],
  dddd: ['weekday', '%A'],
  tt: ['halfOfDay', '%p'],
};

const CODES: Record<string, string | undefined> = { MM: '%m', dd: '%d', hh: '%H', HH: '%H', mm: '%M', ss: '%S' };

const padded = (number: string, digits: number, fill: string): string =>
  `lpad((${number})::VARCHAR, ${digits}, '${fill}')`;

function pieceOf(text: string, isTwelveHours: boolean): Piece {
  if (text === 't' || !/^[yMdhHmslnt]/.test(text)) return text;
  const name = NAMES[text];
  if (name) {
    const pattern = text === 'tt' ? '[AaPp][Mm]' : `[A-Za-z]{3${text.length === 3 ? '' : ',9'}}`;
    const names = MONTHS.map((month) => (text === 'MMM' ? month.slice(0, 3) : month));
    return { unit: name[0], pattern, names, code: name[1], write: (at) => `strftime(${at}, '${name[1]}')` };
  }
  if (text.startsWith('y')) {
    const { length } = text;
    const write = (at: string): string => `printf('%0${length}d', year(${at}) % ${10 ** length})`;
    return {
      unit: 'year',
      pattern: `\\d{${length}}`,
      base: length < 4 ? 2000 : 0,
      write,
      code: length === 4 ? '%Y' : undefined,
    };
  }
  const [unit, digits, of] = NUMBERS[text[0].replace('H', 'h')];
  const number = unit === 'hour' && isTwelveHours ? (at: string): string => `(${of(at)} + 11) % 12 + 1` : of;
  const write = (at: string): string =>
    text.length === 1 ? `(${number(at)})::VARCHAR` : padded(number(at), digits, /p/i.test(text) ? ' ' : '0');
  return {
    unit,
    pattern: `${/[px]/i.test(text) ? ' *' : ''}\\d{1,${digits}}`,
    write,
    code: isTwelveHours ? undefined : CODES[text],
  };
}

const piecesOf = (format: string): Piece[] =>
  Array.from(format.matchAll(PIECE), ([text]) => pieceOf(text, format.includes('tt')));

const specifiersOf = (pieces: Piece[]): Specifier[] => pieces.filter((piece) => typeof piece !== 'string');

const isOfDate = ({ unit }: Specifier): boolean => ['year', 'month', 'day', 'weekday'].includes(unit);

/** Specifiers for a half that the value lacks are dropped, and so is the text beside them. */
export function formatted(value: Value, format: string): string {
  const pieces = piecesOf(format);
  const fits = (specifier?: Specifier): boolean => !specifier || (isOfDate(specifier) ? hasDate : hasTime)(value.type);
  const kept = pieces.filter((piece, index) =>
    typeof piece === 'string'
      ? fits(specifiersOf(pieces.slice(0, index)).at(-1)) && fits(specifiersOf(pieces.slice(index)).at(0))
      : fits(piece),
  );
  const at = asTimestamp(value);
  const parts = kept.map((piece) => (piece === '?' ? ' ' : piece));
  const codes = parts.map((part) => (typeof part === 'string' ? part.replaceAll('%', '%%') : part.code));
  if (codes.length > 0 && !codes.includes(undefined)) return `strftime(${at}, ${textSql(codes.join(''))})`;
  const texts = parts.map((part) => (typeof part === 'string' ? textSql(part) : part.write(at)));
  return `CASE WHEN ${at} IS NOT NULL THEN concat(${texts.join(', ') || "''"}) END`;
}

function readerOf(format: string): { pattern: string; specifiers: Specifier[]; type: Type } {
  const pieces = piecesOf(format);
  const patterns = pieces.map((piece) => {
    if (typeof piece !== 'string') return `(${piece.pattern})`;
    return piece === '?' ? '.' : piece.replace(/[\\^$.*+()[\]{}|]/g, '\\$&');
  });
  const specifiers = specifiersOf(pieces);
  const type = momentType(
    specifiers.some(isOfDate),
    specifiers.some((specifier) => !isOfDate(specifier)),
  );
  return { pattern: `^${patterns.join('')}$`, specifiers, type };
}

const startOf = (unit: Unit): number => (unit === 'month' || unit === 'day' ? 1 : 0);

/** For text that is in the query. Undefined if it does not fit. */
export function timestampConstant(text: string, format: string): Value | undefined {
  const { pattern, specifiers, type } = readerOf(format);
  const found = new RegExp(pattern).exec(text)?.slice(1);
  if (!found || specifiers.length === 0) return undefined;
  const read = (unit: Unit): number => {
    const index = specifiers.findIndex((each) => each.unit === unit);
    if (index < 0) return startOf(unit);
    const { names, base = 0 } = specifiers[index];
    return names ? names.indexOf(found[index].toLowerCase()) + 1 : Number(found[index]) + base;
  };
  const half = found.find((_, index) => specifiers[index].unit === 'halfOfDay');
  const hour = half ? (read('hour') % 12) + (/^p/i.test(half) ? 12 : 0) : read('hour');
  const digits = (number: number, length = 2): string => String(number).padStart(length, '0');
  const date = `${digits(read('year'), 4)}-${digits(read('month'))}-${digits(read('day'))}`;
  const time = `${digits(hour)}:${digits(read('minute'))}:${digits(read('second'))}`;
  const iso = `${date}T${time}.000Z`;
  if (new Date(iso).toJSON() !== iso) return undefined;
  const fraction = read('milli') * 1000 + Math.floor(read('nano') / 1000);
  const halves = [hasDate(type) && date, hasTime(type) && time + (fraction ? `.${digits(fraction, 6)}` : '')];
  return { sql: `'${halves.filter(Boolean).join(' ')}'::${type.toUpperCase()}`, type, constant: text };
}

/** For text that is in the log. NULL where it does not fit. */
export function timestampFrom(text: string, format: string): Value {
  const { pattern, specifiers, type } = readerOf(format);
  const groups = ['whole', ...specifiers.map((_, index) => `g${index}`)].map(literal);
  const sql = withValue(
    `regexp_extract(${text}, ${textSql(`(${pattern})`)}, [${groups.join(', ')}])`,
    (found) => {
      const group = (unit: Specifier['unit']): number => specifiers.findIndex((each) => each.unit === unit);
      const read = (unit: Unit): string => {
        if (group(unit) < 0) return String(startOf(unit));
        const [{ names, base = 0 }, own] = [specifiers[group(unit)], `${found}.g${group(unit)}`];
        if (names) return `list_position([${names.map(literal).join(', ')}], lower(${own}))`;
        return `(TRY_CAST(${own} AS BIGINT) + ${base})`;
      };
      const half = group('halfOfDay');
      const hour = half < 0 ? read('hour') : `${read('hour')} % 12 + 12 * (${found}.g${half} ILIKE 'pm')::INTEGER`;
      const second = `${read('second')} + ${read('milli')} / 1e3 + ${read('nano')} / 1e9`;
      const parts = [read('year'), read('month'), read('day'), hour, read('minute'), second];
      // DuckDB would take 24:00 and a 60th second.
      const fits = `${found}.whole <> '' AND ${hour} < 24 AND ${read('second')} < 60`;
      return `CASE WHEN ${fits} THEN try(make_timestamp(${parts.join(', ')})) END`;
    },
    'found',
  );
  return { sql: `${sql}::${type.toUpperCase()}`, type };
}
