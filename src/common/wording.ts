// Figures as people read them. No Intl here: loading it costs a small report a fifth of its time.
import type { Pointer } from './failure';

export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

const short = (value: number): string => (value < 100 ? String(Number(value.toFixed(1))) : formatCount(value));

export function formatDuration(ms: number | null): string {
  if (ms === null) return '–';
  if (ms < 1) return `${Number(ms.toFixed(2))} ms`;
  if (ms < 999.5) return `${ms < 10 ? short(ms) : Math.round(ms)} ms`;
  if (ms < 60_000) return `${short(ms / 1000)} s`;
  if (ms < 3_600_000) return `${short(ms / 60_000)} min`;
  if (ms < 172_800_000) return `${short(ms / 3_600_000)} h`;
  return `${short(ms / 86_400_000)} days`;
}

export function formatExactMs(ms: number): string {
  const [whole, fraction] = ms.toFixed(2).split('.');
  return `${formatCount(Number(whole))}.${fraction} ms`;
}

/** Never rounds a few to none, nor most to all. */
export function formatShare(share: number): string {
  const percent = share * 100;
  if (percent > 0 && percent < 0.05) return '<0.1%';
  if (percent > 99.9 && percent < 100) return '>99.9%';
  return `${Number(percent.toFixed(percent < 10 || percent > 99 ? 1 : 0))}%`;
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${short(bytes / 1024 ** power)} ${units[power]}`;
}

export function formatStatus(status: number | null, substatus: number | null): string {
  return `${status ?? '–'}${substatus ? `.${substatus}` : ''}`;
}

export function isoTime(seconds: number): string {
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;
}

export const formatMinute = (iso: string): string => iso.slice(0, 16).replace('T', ' ');

/** Two ISO times as one period in UTC, naming the day once where they share it. */
export function formatPeriod(from: string, to: string): string {
  const sameDay = from.slice(0, 10) === to.slice(0, 10);
  return `${formatMinute(from)} to ${formatMinute(to).slice(sameDay ? 11 : 0)} UTC`;
}

export function cutMiddle(text: string, width: number): string {
  if (text.length <= width) return text;
  const tail = Math.floor((width - 1) / 2);
  return `${text.slice(0, width - 1 - tail)}…${text.slice(-tail)}`;
}

/** For a value in a sentence: its start, where a query can still be told from the path. */
export const cutEnd = (text: string, width: number): string =>
  text.length <= width ? text : `${text.slice(0, width - 1)}…`;

/** Spells out the characters that could steer a terminal, break a line or reorder the text around them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

/** How much of a very long line is shown on each side of a mistake. */
const POINTER_CONTEXT = 100;

/** The line that a failure points into, and carets under the place. */
export function pointerLines({ text, start, end }: Pointer): string[] {
  const before = text.slice(0, start).split('\n').at(-1) ?? '';
  const [after] = text.slice(start).split(/\r?\n/);
  const shown = (part: string): string => printable(part.replaceAll('\t', ' '));
  const head = shown(before.length > 2 * POINTER_CONTEXT ? `…${before.slice(-POINTER_CONTEXT)}` : before);
  const tail = shown(after.length > 2 * POINTER_CONTEXT ? `${after.slice(0, POINTER_CONTEXT)}…` : after);
  return [
    `  ${head}${tail}`,
    `  ${' '.repeat(head.length)}${'^'.repeat(Math.max(1, Math.min(end - start, tail.length)))}`,
  ];
}

/** A value of a query's result. */
export const valueText = (value: unknown): string =>
  typeof value === 'string' ? value : value === null ? 'NULL' : JSON.stringify(value);

/** A short name is a word and gets a capital. Any other stays as a filter spells it. */
export const fieldTitle = (name: string): string =>
  /^[a-z][a-z\d]*$/.test(name) ? name[0].toUpperCase() + name.slice(1) : printable(name);

/** What to call one value of a field, when counting them. */
export const valueNoun = (name: string): string => (name === 'route' ? name : `${printable(name)} value`);

/** Nothing if no line was skipped. */
export function skippedNote(parsed: {
  skipped: number;
  problems: { file: string; line: number; message: string }[];
}): string[] {
  return parsed.problems
    .slice(0, 1)
    .map(
      ({ file, line, message }) =>
        `${plural(parsed.skipped, 'line')} could not be read. The first is ${file}:${line}: ${message}`,
    );
}
