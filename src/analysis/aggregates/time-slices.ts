// A period cut into even slices, for a chart.
import { ROUND_SECONDS, type TimeRange } from '../../common/time-ticks';
import { NO_TIME } from '../../table/batch-layout';
import type { TableView } from '../columns/table-view';
import { rekeyed, type RunKeys } from '../runs';

/** Key 1 is the slice that starts at `from`. Key 0 holds the rows that have no time. */
export interface Slices extends RunKeys, TimeRange {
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

/** Key 0 also holds the rows outside the period. */
export function slicesOf(view: TableView, period: TimeRange, seconds: number): Slices {
  const { from, to } = widened(period, seconds);
  const keyOf = (at: number): number =>
    at === NO_TIME || at < from || at >= to ? 0 : 1 + Math.floor((at - from) / seconds);
  return { ...rekeyed(view.seconds, keyOf), size: 1 + (to - from) / seconds, from, to, seconds };
}
