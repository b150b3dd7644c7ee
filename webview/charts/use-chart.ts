import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ChartConfiguration,
} from 'chart.js';
import type { RefObject } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
);

export type Palette = Record<
  'text' | 'grid' | 'blue' | 'orange' | 'red' | 'green' | 'purple' | 'yellow' | 'selection',
  string
>;

function readPalette(): Palette {
  const style = getComputedStyle(document.body);
  const colour = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  Chart.defaults.font.family = style.fontFamily;
  Chart.defaults.font.size = 11;
  Chart.defaults.color = colour('foreground');
  return {
    text: colour('foreground'),
    grid: faded(colour('foreground'), 20),
    blue: colour('charts-blue'),
    orange: colour('editorWarning-foreground'),
    red: colour('charts-red'),
    green: colour('charts-green'),
    purple: colour('charts-purple'),
    yellow: colour('charts-yellow'),
    selection: colour('focusBorder'),
  };
}

export const faded = (colour: string, percent: number): string =>
  `color-mix(in srgb, ${colour} ${percent}%, transparent)`;

/** Draws on a canvas, and again when an input or the theme changes: a canvas cannot follow CSS variables. */
export function useChart(
  configure: (palette: Palette) => ChartConfiguration,
  inputs: unknown[],
): { canvas: RefObject<HTMLCanvasElement>; chart: RefObject<Chart> } {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart | null>(null);
  const [theme, setTheme] = useState(0);
  useEffect(() => {
    const observer = new MutationObserver(() => setTheme((count) => count + 1));
    observer.observe(document.documentElement, { attributeFilter: ['style'] });
    return () => {
      observer.disconnect();
      chart.current?.destroy();
      chart.current = null;
    };
  }, []);
  useEffect(() => {
    if (!canvas.current) return;
    const { options, ...configuration } = configure(readPalette());
    chart.current?.destroy();
    chart.current = new Chart(canvas.current, {
      ...configuration,
      options: { animation: false, maintainAspectRatio: false, ...options },
    });
  }, [theme, ...inputs]);
  return { canvas, chart };
}
