// Charts for the exported page. They are SVG, so the page needs no script.
import type { JSX } from 'preact';
import type { Finding } from '../analysis/findings/finding';
import type { HistogramBar } from '../analysis/aggregates/histogram';
import type { Bucket } from '../analysis/aggregates/timeline';
import type { TimelineChart } from '../analysis/aggregates/timeline-chart';
import { logarithmicScale, type LogarithmicScale } from '../common/latency-scale';
import { timeTicks } from '../common/time-ticks';
import { formatCount, formatDuration } from '../common/wording';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [960, 170, 64, 10, 24];
const PLOT_WIDTH = WIDTH - LEFT - 50;
const FLOOR = HEIGHT - BOTTOM;

function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return ([2, 4, 6, 8, 10].find((step) => step * power >= value) ?? 10) * power;
}

interface Axis {
  levels: number[];
  y(value: number): string;
}

const yOf = (share: number): string => (FLOOR - share * (FLOOR - TOP)).toFixed(1);

function evenAxis(values: (number | null)[]): Axis {
  const top = roundUp(values.reduce<number>((a, b) => Math.max(a, b ?? 0), 0));
  return { levels: [0, top / 2, top], y: (value) => yOf(value / top) };
}

const logarithmicAxis = ({ min, max, ticks }: LogarithmicScale): Axis => ({
  levels: ticks,
  y: (value) => yOf(Math.log(Math.max(value, min) / min) / Math.log(max / min)),
});

interface FrameProps {
  label: string;
  axis: Axis;
  format: (value: number) => string;
  ticks: [x: number, label: string][];
  children: (JSX.Element | JSX.Element[])[] | JSX.Element;
}

function Frame({ label, axis, format, ticks, children }: FrameProps): JSX.Element {
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
      {axis.levels.map((value) => (
        <g>
          <path class="grid" d={`M${LEFT} ${axis.y(value)}h${PLOT_WIDTH}`} />
          <text x={LEFT - 6} y={axis.y(value)} dy="4" text-anchor="end">
            {format(value)}
          </text>
        </g>
      ))}
      {ticks.map(([x, text]) => (
        <text x={x} y={HEIGHT - 6} text-anchor="middle">
          {text}
        </text>
      ))}
      {children}
    </svg>
  );
}

export function TimelineCharts({ timeline, findings }: { timeline: TimelineChart; findings: Finding[] }): JSX.Element {
  const { buckets, bucketSeconds, period } = timeline;
  const [from, span] = [period.from, period.to - period.from];
  const xOf = (seconds: number): number => Number((LEFT + ((seconds - from) / span) * PLOT_WIDTH).toFixed(1));
  const width = Math.max(0.6, (bucketSeconds / span) * PLOT_WIDTH).toFixed(1);
  const ticks = timeTicks(period, 10).map(({ value, label }): [number, string] => [xOf(value), label]);
  const shades = findings.map((finding) => {
    const [left, right] = [finding.from, finding.to].map((iso) => xOf(Date.parse(iso) / 1000));
    return <rect class="shade" x={left} y={TOP} width={Math.max(1, right - left)} height={FLOOR - TOP} />;
  });
  const line = (figure: 'avgMs' | 'p95Ms', axis: Axis): string =>
    buckets
      .map((bucket, index) => {
        const before = buckets[index - 1] as Bucket | undefined;
        const joined = before?.start === bucket.start - bucketSeconds && before[figure] !== null;
        const ms = bucket[figure];
        return ms === null ? '' : `${joined ? 'L' : 'M'}${xOf(bucket.start + bucketSeconds / 2)} ${axis.y(ms)}h0`;
      })
      .join('');
  const bars = (figure: 'count' | 'errors', axis: Axis): string =>
    buckets
      .map((bucket) =>
        bucket[figure] ? `M${xOf(bucket.start)} ${FLOOR}V${axis.y(bucket[figure])}h${width}V${FLOOR}z` : '',
      )
      .join('');
  const wide = logarithmicScale(buckets);
  const slowest = wide ? logarithmicAxis(wide) : evenAxis(buckets.flatMap(({ avgMs, p95Ms }) => [avgMs, p95Ms]));
  const busiest = evenAxis(buckets.map(({ count }) => count));
  return (
    <>
      <h3>Latency: mean (solid) and p95 (dashed){wide && ', on a logarithmic scale'}</h3>
      <Frame label="Latency over time" axis={slowest} format={formatDuration} ticks={ticks}>
        {shades}
        <path class="p95" d={line('p95Ms', slowest)} />
        <path class="mean" d={line('avgMs', slowest)} />
      </Frame>
      <h3>Requests, with errors at the foot of each bar</h3>
      <Frame label="Requests and errors over time" axis={busiest} format={formatCount} ticks={ticks}>
        {shades}
        <path class="requests" d={bars('count', busiest)} />
        <path class="errors" d={bars('errors', busiest)} />
      </Frame>
    </>
  );
}

export function HistogramChart({ bars }: { bars: HistogramBar[] }): JSX.Element {
  const axis = evenAxis(bars.map(({ count }) => count));
  const step = PLOT_WIDTH / bars.length;
  const edges = [bars[0].fromMs, ...bars.map(({ toMs }) => toMs)];
  const outline = bars.map(
    ({ count }, index) => `M${LEFT + index * step + 1} ${FLOOR}V${axis.y(count)}h${step - 2}V${FLOOR}z`,
  );
  return (
    <Frame
      label="Requests by duration"
      axis={axis}
      format={formatCount}
      ticks={edges.map((ms, index) => [LEFT + index * step, formatDuration(ms)])}
    >
      <path class="requests" d={outline.join('')} />
    </Frame>
  );
}
