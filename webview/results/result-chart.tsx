import type { JSX } from 'preact';
import { useChart } from '../charts/use-chart';
import { cutMiddle, printable, valueText, type CellResult } from '../protocol';

const COLOURS = ['blue', 'orange', 'green', 'purple', 'red'] as const;
/** A series that is this many times smaller than the first would lie flat on its axis. */
const OWN_AXIS_RATIO = 10;

/** The columns that are drawn: the numbers after the first column, which labels them. */
export function seriesOf({ columns, links }: CellResult): number[] {
  const drawn = columns.flatMap(({ name, kind }, index) =>
    index > 0 && kind === 'number' && name !== 'line' && index !== links?.column ? index : [],
  );
  return drawn.slice(0, COLOURS.length);
}

export function ResultChart({ result, type }: { result: CellResult; type: 'line' | 'bar' }): JSX.Element {
  const { columns, rows } = result;
  const series = seriesOf(result).map((index) => {
    const data = rows.map((row) => (typeof row[index] === 'number' ? row[index] : null));
    return {
      label: printable(columns[index].name),
      data,
      peak: Math.max(...data.map((value) => Math.abs(value ?? 0))),
    };
  });
  const axisOf = (peak: number): string =>
    Math.max(peak / series[0].peak, series[0].peak / peak) > OWN_AXIS_RATIO ? 'right' : 'left';
  const { canvas } = useChart(
    (palette) => {
      const axis = (position: 'left' | 'right'): object => ({
        position,
        display: 'auto',
        beginAtZero: true,
        grid: { color: palette.grid, drawOnChartArea: position === 'left' },
        title: {
          display: true,
          text: series.flatMap(({ label, peak }) => (axisOf(peak) === position ? label : [])).join(', '),
        },
      });
      return {
        type,
        data: {
          labels: rows.map(([first]) => printable(cutMiddle(valueText(first), 32))),
          datasets: series.map(({ label, data, peak }, index) => ({
            label,
            data,
            yAxisID: axisOf(peak),
            borderColor: palette[COLOURS[index]],
            backgroundColor: palette[COLOURS[index]],
            borderWidth: 1.5,
            borderDash: index === 0 ? [] : [2 + 2 * index, 3],
            pointRadius: rows.length > 100 ? 0 : 2,
          })),
        },
        options: {
          interaction: { mode: 'index', intersect: false },
          plugins: { legend: { display: series.length > 1, align: 'end' } },
          scales: {
            x: { title: { display: true, text: printable(columns[0].name) }, grid: { display: false } },
            left: { axis: 'y', ...axis('left') },
            right: { axis: 'y', ...axis('right') },
          },
        },
      };
    },
    [result, type],
  );
  return (
    <div class="chart">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`${series.map(({ label }) => label).join(', ')} by ${printable(columns[0].name)}`}
      />
    </div>
  );
}
