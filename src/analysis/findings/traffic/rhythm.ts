// Whether a fall in traffic is only an evening, a night or a holiday.
import { median, quantile } from '../../statistics';
import { blocksOf, lengthOf, meanIn, overlap, type Period, type Series, type TimeAxis } from '../time-axis';

const ONSET_MINUTES = 120;
/** With no other day to go by, a long fall may be a night, and a longer one most likely is. */
const LONG_MINUTES = 180;
const NIGHT_MINUTES = 360;

/** `sides` are the time before it and, unless it lasts to the end, the time after. */
export function fitsRhythm(series: Series, axis: TimeAxis, fall: Period, sides: Period[]): boolean {
  const mean = (period: Period): number => meanIn(series, period);
  const onOtherDays = (period: Period): number | undefined => {
    const days = axis.onOtherDays(period).filter((day) => overlap(day, fall) === 0);
    return days.length > 0 ? median(days.map(mean)) : undefined;
  };
  const [low, high] = [Math.min(...sides.map(mean)), Math.max(...sides.map(mean))];
  const onset = { ...fall, to: Math.min(fall.to, fall.from + axis.binsOf(ONSET_MINUTES)) };
  const edge = { ...fall, to: fall.from + Math.ceil(lengthOf(onset) / 4) };

  const isGradual = mean(edge) > 0.45 * low;
  const isDaily = (onOtherDays(onset) ?? low) < low / 2;
  const isHoliday = mean(sides[0]) < (onOtherDays(sides[0]) ?? 0) / 4;
  if (isGradual || isDaily || isHoliday) return true;

  const isLasting = sides.length === 1;
  if (onOtherDays(fall) !== undefined || (lengthOf(fall) <= axis.binsOf(LONG_MINUTES) && !isLasting)) return false;
  const hour = axis.binsOf(60);
  const hours = axis.spans.flatMap((span) => blocksOf(series, span, hour));
  const busy = quantile(hours, 0.9) / hour;
  // Only a sudden, total silence out of busy traffic is surely no night.
  const isSudden = mean(edge) <= 0.05 * low && mean(fall) <= 0.005 * low && low >= 0.6 * busy;
  return !isSudden && (isLasting || lengthOf(fall) > axis.binsOf(NIGHT_MINUTES) || high < 0.5 * busy);
}
