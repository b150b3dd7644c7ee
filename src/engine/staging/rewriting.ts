// A record that the plain reader has read, written anew in spellings that DuckDB cannot misread.
import { isoTime } from '../../common/wording';
import { contentEnd } from '../../formats/bytes';
import type { LineReader } from '../../formats/line-reader';
import { parseDate } from '../../formats/values/dates';
import { textShapeOf } from './shapes';
import { STAGED_QUOTE, type Shape } from './staged';

const JSON_SHAPE: Shape = { kind: 'json' };
const COUNTS = ['bytes', 'received', 'weight'] as const;
const FRACTION = /[:.]\d\d[:.]\d\d[.,:](\d{1,6})/;

/** Of the entry that the reader has just read. */
export const shapeOf = (reader: LineReader): Shape =>
  reader.format.lines === 'json' ? JSON_SHAPE : textShapeOf(reader.layout);

/** A table's value in its locale's spelling, as one of its column's type. Times become UTC. */
function plainValue(value: string, type: string | undefined, reader: LineReader): string {
  const { requests, numbers, layout, format, row } = reader;
  // The reader knows the order of day and month.
  if (!layout.named) return isoTime(row.date.value).slice(0, 10);
  if (type === 'DATE') return numbers.time ? isoTime(numbers.time).slice(0, 10) : dateAlone(value, format.dateOrder);
  if (type === 'DOUBLE') return String(requests.amounts.amount);
  if (type) return `${isoTime(numbers.time).slice(type === 'TIME' ? 11 : 0, 19)}.${FRACTION.exec(value)?.[1] ?? 0}`;
  const count = requests.amounts.whole(value);
  return Number.isNaN(count) ? value : String(count);
}

function dateAlone(...args: Parameters<typeof parseDate>): string {
  const midnight = parseDate(...args);
  return Number.isNaN(midnight) ? '' : isoTime(midnight).slice(0, 10);
}

const textOf = ({ row, valuesStart }: LineReader, bytes: Buffer): string =>
  row.codePage.decode(bytes, valuesStart, contentEnd(bytes, valuesStart, bytes.length));

/** The entry that the reader has just read from `bytes`. */
export function rewritten(reader: LineReader, bytes: Buffer): string {
  if (reader.format.lines === 'json') return textOf(reader, bytes);
  const { types, separator } = textShapeOf(reader.layout);
  const counts = COUNTS.flatMap((name) => reader.layout.named?.columns[name] ?? []);
  const values = types.map((type, field) => {
    const logged = reader.row.value(field);
    const isNothing = logged === null || (type !== undefined && reader.record !== undefined && !/\d/.test(logged));
    const value = isNothing ? '' : type || counts.includes(field) ? plainValue(logged, type, reader) : logged;
    return value ? STAGED_QUOTE + value.replaceAll(STAGED_QUOTE, STAGED_QUOTE + STAGED_QUOTE) + STAGED_QUOTE : '-';
  });
  return values.join(separator);
}

/** The other telemetry that the reader has just read from `bytes`. */
export function otherAsJson(reader: LineReader, bytes: Buffer): string {
  const { format, layout, row } = reader;
  if (format.lines === 'json') return textOf(reader, bytes);
  if (format.lines === 'messages') return JSON.stringify({ message: textOf(reader, bytes) });
  return JSON.stringify(Object.fromEntries(layout.fields.map((name, field) => [name, row.value(field)])));
}
