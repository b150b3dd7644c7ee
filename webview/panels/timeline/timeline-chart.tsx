import type { Chart } from 'chart.js';
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Clock } from '../../clock';
import { useDashboard } from '../../dashboard-context';
import { useChart } from '../../charts/use-chart';
import type { TimelineChart, TimeRange } from '../../protocol';
import { boxOf, describeBox, describeCell, requestsIn, withGaps, type Box, type Cell } from './cells';
import { overlays } from './overlays';
import { timelineConfig } from './timeline-config';

interface ChartProps {
  timeline: TimelineChart;
  clock: Clock;
  incidents: TimeRange[];
  onSelect?: (box: Box) => void;
}

interface Point {
  offsetX: number;
  offsetY: number;
}

const COLUMN_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -30,
  PageDown: 30,
  Home: -Infinity,
  End: Infinity,
};
/** So far beside the plot a drag may start. */
const GRAB_PIXELS = 8;
const ROW_STEPS: Partial<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1 };

/** Such a drag means a period, at any latency. A hand drifts more over a longer way. */
const isLevel = (a: Point, b: Point): boolean =>
  Math.abs(a.offsetY - b.offsetY) < 11 + 0.03 * Math.abs(a.offsetX - b.offsetX);

const within = (index: number, length: number): number => Math.min(length - 1, Math.max(0, index));

/** The nearest, for a point outside the chart. */
function cellAt({ scales }: Chart, { period, bucketSeconds, heat }: TimelineChart, point: Point): Cell {
  const column = Math.floor(((scales.x.getValueForPixel(point.offsetX) ?? 0) - period.from) / bucketSeconds);
  const ms = heat && (scales.ms.getValueForPixel(point.offsetY) ?? 0);
  return {
    column: within(column, (period.to - period.from) / bucketSeconds),
    row:
      heat &&
      within(
        heat.edgesMs.findLastIndex((edge) => edge <= (ms ?? 0)),
        heat.edgesMs.length - 1,
      ),
  };
}

export function TimelineCanvas({ timeline, clock, incidents, onSelect }: ChartProps): JSX.Element {
  const buckets = useMemo(() => withGaps(timeline, timeline.period), [timeline]);
  const marked = useRef<{ anchor: Cell; at: Cell } | undefined>(undefined);
  const dragStart = useRef<Point | undefined>(undefined);
  const [spoken, speak] = useState('');
  // A log that is followed only adds columns, and the mark stays.
  const grid = JSON.stringify([timeline.kind, timeline.period.from, timeline.bucketSeconds, timeline.heat?.edgesMs]);
  const drawn = useRef({ grid, columns: 0 });
  if (drawn.current.grid !== grid || drawn.current.columns > buckets.length) marked.current = undefined;
  drawn.current = { grid, columns: buckets.length };
  const markedBox = (): Box | undefined => marked.current && boxOf(timeline, marked.current.anchor, marked.current.at);
  const { canvas, chart } = useChart(
    (palette) => {
      return timelineConfig(timeline, clock, overlays(timeline, incidents, markedBox, palette), palette);
    },
    [timeline, clock.label, JSON.stringify(incidents)],
  );
  const mark = (at?: Cell, anchor = at): void => {
    marked.current = at && anchor && { at, anchor };
    const box = at?.column === anchor?.column && at?.row === anchor?.row ? undefined : markedBox();
    speak(box ? describeBox(box, clock) : at ? describeCell(timeline, buckets[at.column], at, clock) : '');
    chart.current?.draw();
  };
  const select = (): void => {
    const { at, anchor } = marked.current ?? {};
    if (!at || !anchor || (at.column === anchor.column && buckets[at.column].count === 0)) return;
    // An empty cell would select nothing, so it stands for its column.
    const isEmpty = at.column === anchor.column && at.row === anchor.row && requestsIn(timeline, at) === 0;
    onSelect?.(boxOf(timeline, anchor, isEmpty ? { column: at.column } : at));
  };

  const onPointerMove = (point: Point): void => {
    const shown = chart.current;
    if (!shown) return;
    const start = dragStart.current ?? point;
    const [anchor, at] = [cellAt(shown, timeline, start), cellAt(shown, timeline, point)];
    const isAcross = isLevel(start, point) && anchor.column !== at.column;
    const isBox = timeline.heat && !isAcross && Math.min(start.offsetY, point.offsetY) <= shown.scales.ms.bottom;
    mark(isBox ? at : { column: at.column }, isBox ? anchor : { column: anchor.column });
  };
  const onPointerDown = (event: JSX.TargetedPointerEvent<HTMLCanvasElement>): void => {
    if (event.button !== 0 || !onSelect || event.offsetX < (chart.current?.chartArea.left ?? 0) - GRAB_PIXELS) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    dragStart.current = { offsetX: event.offsetX, offsetY: event.offsetY };
    onPointerMove(event);
  };
  const clear = (): void => {
    dragStart.current = undefined;
    mark();
  };
  const onPointerUp = (): void => {
    if (dragStart.current) select();
    clear();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') select();
    if (event.key === 'Escape') clear();
    const [across, up] = [COLUMN_STEPS[event.key], timeline.heat && ROW_STEPS[event.key]];
    if (!across && !up) return;
    event.preventDefault();
    const { at = { column: -1 }, anchor } = marked.current ?? {};
    const column = within(at.column + (across ?? 0), buckets.length);
    // Below the lowest row is the whole column.
    const row = Math.min((at.row ?? -1) + (up ?? 0), (timeline.heat?.edgesMs.length ?? 0) - 2);
    const next = { column, row: row < 0 ? undefined : row };
    mark(next, event.shiftKey && anchor ? { ...anchor, row: anchor.row ?? next.row } : next);
  };

  const effect = useDashboard().status.canFetch ? "fetch a period's lines" : 'zoom';
  const drag = timeline.heat
    ? 'Drag across to zoom, or draw a box to see what is different in it.'
    : `Drag to ${effect}.`;
  return (
    <>
      <div class="chart">
        <canvas
          ref={canvas}
          tabIndex={0}
          role="img"
          aria-label="Latency, requests and errors over time"
          aria-describedby="timeline-hint"
          onPointerDown={onPointerDown}
          onPointerMove={onPointerMove}
          onPointerUp={onPointerUp}
          onPointerLeave={clear}
          onKeyDown={onKeyDown}
          onBlur={clear}
        />
      </div>
      <p id="timeline-hint" class="muted hint" aria-live="polite">
        {(marked.current && spoken) || (onSelect && `${drag} Keys: arrows, Shift, Enter.`)}
      </p>
    </>
  );
}
