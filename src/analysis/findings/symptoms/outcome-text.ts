// How some requests with a symptom ended, in words.
import { formatBytes, formatDuration, formatShare, formatStatus } from '../../../common/wording';
import { statusOf } from '../../aggregates/error-groups';
import { sampleOf, type Rows } from '../../rows';
import { median } from '../../statistics';
import { medianOver, requestsByKey } from '../../weights';
import { SAMPLE_ROWS, type DetectionContext } from '../detection-context';
import { loggedValues } from '../logged-values';
import type { Cause } from '../scope';
import { commonTimeOut } from '../standing/time-outs';

export interface Outcome {
  /** To follow "412 requests". */
  text: string;
  exampleRow: number;
  causes: Cause[];
}

const LARGE_BYTES = 2 ** 20;

/** " after 30 s", if most of them ended at one time-out. */
function timeOutText(context: DetectionContext, rows: Rows): string {
  const found = commonTimeOut(context.table, rows);
  return found && found.rows.length >= rows.length / 2 ? `, most at a time-out of ${found.ms / 1000} s` : '';
}

export function statusOutcome(context: DetectionContext, rows: Rows, verb = 'failed'): Outcome {
  const { view, table } = context;
  const counts = requestsByKey(table, rows, view.dimension('status'));
  const common = counts.indexOf(Math.max(...counts));
  const exampleRow = rows.find((row) => table.status[row] === common) ?? rows[0];
  const { status, substatus } = statusOf(view, exampleRow);
  const isOneKind = rows.every(
    (row) => table.status[row] !== common || table.substatus[row] === table.substatus[exampleRow],
  );
  const code = status === null ? 'no status' : `status ${formatStatus(status, isOneKind ? substatus : null)}`;
  const share = counts[common] / context.requests(rows);
  return {
    text: `${verb} ${share >= 0.95 ? `with ${code}` : `(${formatShare(share)} with ${code})`}${timeOutText(context, rows)}`,
    exampleRow,
    causes: status === null ? [] : [{ field: 'status', value: String(status), inside: null, outside: null }],
  };
}

export function slowOutcome(context: DetectionContext, rows: Rows): Outcome {
  const { table, baselines } = context;
  const { duration } = table;
  const sample = sampleOf(rows, SAMPLE_ROWS);
  const now = formatDuration(medianOver(table, sample, (row) => duration[row]));
  const normally = formatDuration(medianOver(table, sample, (row) => baselines.normalMs(row)));
  return {
    text: `were slow (typically ${now}, normally ${normally})${timeOutText(context, rows)}`,
    exampleRow: rows.reduce((slowest, row) => (duration[row] > duration[slowest] ? row : slowest)),
    causes: [],
  };
}

export function shrunkOutcome({ table, baselines }: DetectionContext, rows: Rows): Outcome {
  const sample = sampleOf(rows, SAMPLE_ROWS);
  const now = formatBytes(medianOver(table, sample, (row) => table.bytes[row]));
  const normally = formatBytes(medianOver(table, sample, (row) => baselines.normalBytes(row)));
  return { text: `got status 200 with only about ${now} (normally ${normally})`, exampleRow: rows[0], causes: [] };
}

/** A clause, if the slowest of the rows carried so much that this may be why. */
export function sizeNotes({ view, table }: DetectionContext, rows: Rows): string[] {
  const slowest = sampleOf(rows, SAMPLE_ROWS).toSorted((a, b) => table.duration[b] - table.duration[a] || a - b);
  const some = slowest.subarray(0, Math.ceil(slowest.length / 2));
  const received = loggedValues(view, some, 'received').map((text) => Number(text) || 0);
  const [upload, download] = [median(received), median(Array.from(some, (row) => table.bytes[row] || 0))];
  const size = Math.max(upload, download);
  const kind = upload > download ? 'uploads' : 'responses';
  return size >= LARGE_BYTES ? [`the slowest of those were ${kind} of about ${formatBytes(size)}`] : [];
}
