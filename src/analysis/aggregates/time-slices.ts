// A period cut into even slices, for a chart.
import { ROUND_SECONDS, type TimeRange } from '../../common/time-ticks';
import { NO_TIME } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import { inChunks, type Keys, type Rows } from '../rows';

/** Key 1 is the slice that starts at `from`. Key 0 holds the rows that have no time. */
export interface Slices extends Keys, TimeRange {
  seconds: number;
}

/** A cell is then three pixels wide or more, in half a window. */
const MAX_COLUMNS = 180;
/** A day and a little fits in minutes. */
const MAX_POINTS = 1600;
/** Fewer points than this would not make a line. */
const MIN_MINUTES = 20;

const narrowest = (fits: (seconds: number) => boolean): number =>
  ROUND_SECONDS.find(fits) ?? Math.max(...ROUND_SECONDS);

/** For the heat map's columns. */
export const columnSeconds = ({ from, to }: TimeRange): number =>
  narrowest((seconds) => (to - from) / seconds <= MAX_COLUMNS);

/** For a line: minutes wherever they fit. */
export function pointSeconds(period: TimeRange): number {
  const span = period.to - period.from;
  if (span < MIN_MINUTES * 60) return columnSeconds(period);
  return narrowest((seconds) => seconds >= 60 && span / seconds <= MAX_POINTS);
}

export const widened = ({ from, to }: TimeRange, seconds: number): TimeRange => ({
  from: Math.floor(from / seconds) * seconds,
  to: Math.ceil(to / seconds) * seconds,
});

function fillKeys(rows: Rows, time: Uint32Array, from: number, seconds: number, keys: Uint16Array): void {
  for (let i = 0; i < rows.length;) {
    const first = time[rows[i]];
    const key = first === NO_TIME ? 0 : 1 + Math.floor((first - from) / seconds);
    const low = key === 0 ? NO_TIME : from + (key - 1) * seconds;
    const width = key === 0 ? 1 : seconds;
    do keys[rows[i++]] = key;
    while (i < rows.length && (time[rows[i]] - low) >>> 0 < width);
  }
}

/** The period holds every one of the rows that has a time. */
export function slicesOf(table: RequestTable, rows: Rows, period: TimeRange, seconds: number): Slices {
  const { from, to } = widened(period, seconds);
  const keys = new Uint16Array(table.rows);
  inChunks(rows, (chunk) => fillKeys(chunk, table.time, from, seconds, keys));
  return { keys, size: 1 + (to - from) / seconds, from, to, seconds, comeInRuns: true };
}
