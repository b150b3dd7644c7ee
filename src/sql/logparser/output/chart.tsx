// Log Parser's CHART output, as SVG. Each numeric column is a series, and the first column may hold their labels.
import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import { Failure } from '../../../common/failure';
import { cutMiddle, formatCount, printable } from '../../../common/wording';
import type { Value } from '../../results';
import type { Column } from '../compile';
import { isNumber } from '../values';
import { plainText, type Writer } from './text-formats';

export interface ChartOptions {
  /** Log Parser's name, such as ColumnStacked3D. */
  type: string;
  title?: string;
  width: number;
  height: number;
  /** Whether a numeric first column holds labels. Any other always does. */
  hasLabels?: boolean;
  isPage: boolean;
}

interface Data {
  labels: string[];
  series: { name: string; values: (number | null)[] }[];
}

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const MAX_ROWS = 20_000;
const PIE = /^(pie|doughnut)/i;
/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#56b4e9', '#cc79a7', '#f0e442', '#777777'];
const [LINE, LETTER, MARGIN, MAX_LABEL] = [16, 6.5, 12, 32];

const colour = (index: number): string => COLOURS[index % COLOURS.length];
const short = (text: string): string => cutMiddle(text, MAX_LABEL);
const roomFor = (texts: string[]): number =>
  LETTER * texts.reduce((most, text) => Math.max(most, short(text).length), 0);
const point = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

function ticksFor(low: number, high: number): number[] {
  const span = high - low || 1;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = power * ([1, 2, 5].find((factor) => span / (factor * power) <= 6) ?? 10);
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

function Axes({ labels, series, type, box }: Data & { type: string; box: Box }): JSX.Element {
  const [isSideways, hasBars, isStacked] = [/^bar/i, /^(bar|column)/i, /stacked/i].map((sign) => sign.test(type));
  const bases = labels.map(() => 0);
  const spans = series.map(({ values }) =>
    values.map((value, at) => (value === null ? null : isStacked ? [bases[at], (bases[at] += value)] : [0, value])),
  );
  const ends = spans.flatMap((own) => own.flatMap((span) => span ?? []));
  const ticks = ticksFor(
    ends.reduce((a, b) => Math.min(a, b), 0),
    ends.reduce((a, b) => Math.max(a, b), 0),
  );
  const figures = ticks.map((tick) => tick.toLocaleString('en-US', { maximumFractionDigits: 6 }));
  const slanted = roomFor(labels) * 0.7;
  const left =
    box.left +
    Math.max(roomFor(isSideways ? labels : figures) + 6, isSideways ? 0 : slanted - box.width / labels.length / 2);
  const [width, height] = [box.left + box.width - left - MARGIN, box.height - LINE - (isSideways ? 0 : slanted)];
  /** `place` counts labels from 0. */
  const xy = (place: number, value: number): [number, number] => {
    const [along, up] = [place / Math.max(1, labels.length), (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0])];
    return isSideways
      ? [left + up * width, box.top + along * height]
      : [left + along * width, box.top + (1 - up) * height];
  };
  const outline = (...corners: [number, number][]): string =>
    `M${corners.map((corner) => point(...xy(...corner))).join('L')}`;
  const mark = (own: (number[] | null)[], index: number): string =>
    own
      .map((span, at) => {
        if (!span) return '';
        if (!hasBars) return `${at > 0 && own[at - 1] ? 'L' : 'M'}${point(...xy(at + 0.5, span[1]))}h0`;
        const thickness = 0.8 / (isStacked ? 1 : series.length);
        const start = at + 0.1 + (isStacked ? 0 : index * thickness);
        return `${outline([start, span[0]], [start, span[1]], [start + thickness, span[1]], [start + thickness, span[0]])}z`;
      })
      .join('');
  const every = Math.ceil((labels.length * LINE) / (isSideways ? height : width * 0.8));
  return (
    <>
      {ticks.map((tick, index) => {
        const [x, y] = xy(isSideways ? labels.length : 0, tick);
        return (
          <g>
            <path d={outline([0, tick], [labels.length, tick])} stroke="#ddd" />
            <text
              x={isSideways ? x : x - 6}
              y={y + (isSideways ? LINE : 4)}
              text-anchor={isSideways ? 'middle' : 'end'}
            >
              {figures[index]}
            </text>
          </g>
        );
      })}
      {labels.map((label, at) => {
        const [x, y] = xy(at + 0.5, ticks[0]);
        const transform = isSideways
          ? `translate(${point(x - 6, y + 4)})`
          : `translate(${point(x + 4, y + 12)}) rotate(-45)`;
        return (
          at % every === 0 && (
            <text transform={transform} text-anchor="end">
              {short(label)}
            </text>
          )
        );
      })}
      {spans.map((own, index) =>
        hasBars ? (
          <path d={mark(own, index)} fill={colour(index)} />
        ) : (
          <path
            d={mark(own, index)}
            fill="none"
            stroke={colour(index)}
            stroke-width="2"
            stroke-linecap="round"
            stroke-linejoin="round"
          />
        ),
      )}
    </>
  );
}

function Pie({ shares, box }: { shares: number[]; box: Box }): JSX.Element {
  const radius = Math.min(box.width, box.height) / 2;
  const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
  const rim = (turn: number): string =>
    point(x + radius * Math.sin(2 * Math.PI * turn), y - radius * Math.cos(2 * Math.PI * turn));
  const arcTo = (turn: number): string => `A${radius} ${radius} 0 0 1 ${rim(turn)}`;
  let turn = 0;
  // In two halves, since one arc cannot be a whole circle.
  const slices = shares.map(
    (share) => `M${point(x, y)}L${rim(turn)}${arcTo(turn + share / 2)}${arcTo((turn += share))}z`,
  );
  return (
    <>
      {slices.map((slice, index) => (
        <path d={slice} fill={colour(index)} stroke="#fff" />
      ))}
    </>
  );
}

function Chart({ data, type, title, width, height }: ChartOptions & { data: Data }): JSX.Element {
  const isPie = PIE.test(type);
  const sizes = data.series[0].values.map((value) => Math.max(0, value ?? 0));
  const total = sizes.reduce((a, b) => a + b, 0) || 1;
  const shares = sizes.map((size) => size / total);
  const keys = isPie
    ? data.labels.map((label, at) => `${(100 * shares[at]).toFixed(1)}% ${label}`)
    : data.series.map(({ name }) => name);
  const [top, legend] = [MARGIN + (title ? 2 * LINE : 4), roomFor(keys) + LINE + MARGIN];
  const box = { left: MARGIN, top, width: width - 2 * MARGIN - legend, height: height - top - MARGIN };
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      role="img"
      font-family="Segoe UI, sans-serif"
      font-size="12"
    >
      <title>{title ?? data.series.map(({ name }) => name).join(', ')}</title>
      <rect width={width} height={height} fill="#fff" />
      {title && (
        <text x={width / 2} y={MARGIN + LINE} text-anchor="middle" font-size="16">
          {title}
        </text>
      )}
      {isPie ? <Pie shares={shares} box={box} /> : <Axes {...data} type={type} box={box} />}
      {keys.slice(0, box.height / LINE).map((key, index) => (
        <g transform={`translate(${point(width - legend, top + index * LINE)})`}>
          <rect width="10" height="10" fill={colour(index)} />
          <text x={LINE} y="10">
            {short(key)}
          </text>
        </g>
      ))}
    </svg>
  );
}

/** XML cannot hold these two either. */
const xmlText = (text: string): string => printable(text).replace(/[\ufffe\uffff]/g, '\ufffd');

export function chartWriter(columns: Column[], options: ChartOptions): Writer {
  // A pie shows one series, so a column before it can only name the slices.
  const namesSlices = PIE.test(options.type) && columns.length > 1;
  const first = options.hasLabels || namesSlices || !isNumber(columns[0].type) ? 1 : 0;
  const plotted = columns.slice(first);
  if (plotted.length === 0 || plotted.some(({ type }) => !isNumber(type)))
    throw new Failure('A chart needs numbers in every column but the first, which may hold labels.');
  const rows: Value[][] = [];
  return {
    head: '',
    add(row) {
      if (rows.push(row) > MAX_ROWS)
        throw new Failure(`A chart holds at most ${formatCount(MAX_ROWS)} rows. Group them, or use TOP.`);
      return '';
    },
    end() {
      const labels = rows.map((row, at) => (first ? xmlText(plainText(row[0], columns[0]) ?? '-') : String(at + 1)));
      const series = plotted.map(({ name }, index) => ({
        name: xmlText(name),
        values: rows.map(({ [first + index]: value }) =>
          value !== null && Number.isFinite(Number(value)) ? Number(value) : null,
        ),
      }));
      const svg = render(
        <Chart {...options} title={options.title && xmlText(options.title)} data={{ labels, series }} />,
      );
      return options.isPage ? `<!doctype html>\n<meta charset="utf-8">\n<title>Chart</title>\n${svg}\n` : `${svg}\n`;
    },
  };
}
