// The job's sample starts with a line of JSON that lists each layout's header. Each further line is one of the log's,
// after five values: its position, layout and time, whether it is an error, and its weight.
import { isoTime } from '../common/wording';
import type { FieldId } from '../fields/catalogue';
import { LF, SPACE } from '../formats/bytes';
import { applyEvent, type Header } from '../formats/framing/header';
import { LineReader } from '../formats/line-reader';
import { NO_STATUS, NO_SUBSTATUS } from '../table/batch-layout';

const VALUES = 5;
const TEXTS: FieldId[] = [
  'resource',
  'server',
  'client',
  'host',
  'user',
  'agent',
  'method',
  'reason',
  'win32',
  'site',
  'port',
];
const SOURCES = TEXTS.map((field) => ({ field }));
const NAMES = ['time', 'weight', 'success', 'status', 'substatus', 'ms', 'bytes', ...TEXTS];
export const RECORD_MAP = NAMES.map((name) => (name === 'ms' ? 'ms=ms:ms' : `${name}=${name}`)).join();

const unless = (missing: number, code: number): number | null => (code === missing ? null : code);

/** As JSON lines, since a log's own format has no place for a weight. */
export function recordsOf(sample: Buffer): string[] {
  const [rows, json] = ([undefined, 'json'] as const).map((lines) => new LineReader({ dateOrder: 'mdy', lines }, {}));
  let end = sample.indexOf(LF);
  const headers = JSON.parse(sample.toString('utf8', 0, end)) as string[];
  const governing = headers.map((header) => header.split('\n').slice(0, -1).reduce<Header>(applyEvent, {}));
  const records: string[] = [];
  for (let start = end + 1; (end = sample.indexOf(LF, start)) >= 0; start = end + 1) {
    let logged = start;
    for (let passed = 0; passed < VALUES && logged < end; logged++) if (sample[logged] === SPACE) passed++;
    const [, layout, seconds, isError, weight] = sample.toString('latin1', start, logged).split(' ');
    // A layout of JSON has no header.
    const reader = headers[Number(layout)] ? rows : json;
    reader.govern(governing[Number(layout)]);
    if (reader.read(sample, logged, end) !== 'entry') continue;
    const { status, substatus, duration, bytesSent } = reader.numbers;
    const record: Record<string, unknown> = {
      time: isoTime(Number(seconds)),
      weight: Number(weight),
      success: isError !== 'true',
      status: unless(NO_STATUS, status),
      substatus: unless(NO_SUBSTATUS, substatus),
      ms: duration,
      bytes: bytesSent,
    };
    for (const source of SOURCES) record[source.field] = reader.text(source);
    records.push(JSON.stringify(record));
  }
  return records;
}
