// Which columns of an unknown table look as if they held a request's main values. Only ever a suggestion.
import type { UnknownColumn } from '../../common/failure';
import { parseMoment } from '../values/moments';

export const MAIN_FIELDS = ['time', 'url', 'status', 'duration'] as const;
export type MainField = (typeof MAIN_FIELDS)[number];

/** For the last words of a name, in lower case and run together. Best first. */
export const LIKELY: Record<MainField, RegExp[]> = {
  time: [
    /^(time(stamp|generated|local|utc|iso8601)?|datetime|ts|t|when)$/,
    /(timestamp|(start|event|local|utc)time|date)$/,
  ],
  url: [/(uri|url|path|uristem|urlstem)$/, /^(request|resource|page|endpoint|route)$/],
  status: [/^(http|response|result|sc)?(status|statuscode|code)$/, /(status|statuscode|responsecode)$/],
  duration: [
    /^(request|response|total)?(duration|elapsed|latency|took|timetaken)[a-z]{0,12}$/,
    /(duration|elapsed|latency|(request|response|total)time|millis|seconds)(ms)?$|^ms$/,
  ],
};

/** A name without its letter case and punctuation. */
export const columnKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Of a name such as durationMs or "Time (sec)", in lower case. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])(?=[A-Z])/g, '$1_')
    .toLowerCase()
    .match(/[a-z]+/g) ?? [];

export function likelyColumn(field: MainField, names: string[]): string | undefined {
  return LIKELY[field].map((pattern) => names.find((name) => pattern.test(columnKey(name)))).find(Boolean);
}

const IS_LIKE: Record<MainField, (value: string) => boolean> = {
  time: (value) => parseMoment(value) !== undefined,
  url: (value) => /^([A-Z]+ )?(\/|https?:\/\/)/.test(value),
  status: (value) => /^(20[0-6]|30[1-8]|4[0-3]\d|50[0-4])$/.test(value),
  duration: () => false,
};

/** By a column's name, or else by its value, as in a table whose names are in another language. */
export function likelyMap(columns: UnknownColumn[]): Partial<Record<MainField, string>> {
  // A path may be a file's.
  const names = columns.filter(({ example }) => !/^([a-z]:|\\)\\/i.test(example ?? '')).map(({ name }) => name);
  const likely = (field: MainField): string | undefined =>
    likelyColumn(field, names) ?? columns.find(({ example }) => example && IS_LIKE[field](example))?.name;
  return Object.fromEntries(MAIN_FIELDS.map((field) => [field, likely(field)] as const).filter(([, name]) => name));
}
