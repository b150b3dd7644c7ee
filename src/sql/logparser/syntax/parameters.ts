// %name% in a query, which Log Parser replaces as text before it reads anything else.
import { Failure } from '../../../common/failure';

const PLACEHOLDER = /^%([^%\n]+)%/;
const IN_PATTERN = /\bLIKE\s*'[^']*$/i;

export interface Expanded {
  text: string;
  notes: string[];
  /** Makes a failure point into the text as it was written. */
  restore: (error: unknown) => unknown;
}

/** `parameters` has its names in lower case. A name that has no value is left as it is. */
export function expand(written: string, parameters: Map<string, string>, env: NodeJS.ProcessEnv): Expanded {
  const notes: string[] = [];
  const unused = new Set(parameters.keys());
  /** For each replacement, its ends in the new text and in the written one. */
  const spans: { start: number; end: number; from: number; to: number }[] = [];
  let [text, copied] = ['', 0];
  for (let at = written.indexOf('%'); at >= 0; at = written.indexOf('%', Math.max(copied, at + 1))) {
    const [whole, name] = PLACEHOLDER.exec(written.slice(at, at + 200)) ?? ['', ''];
    const given = parameters.get(name.toLowerCase());
    const value = given ?? (Object.hasOwn(env, name) ? env[name] : undefined);
    if (!whole || value === undefined) continue;
    if (given === undefined && IN_PATTERN.test(written.slice(Math.max(0, at - 200), at)))
      notes.push(`${whole} in a LIKE pattern was replaced by the environment variable ${name}, as Log Parser does.`);
    unused.delete(name.toLowerCase());
    text += written.slice(copied, at);
    copied = at + whole.length;
    spans.push({ start: text.length, end: (text += value).length, from: at, to: copied });
  }
  text += written.slice(copied);
  for (const name of unused) notes.push(`The query has no %${name}%, so that parameter is not used.`);

  const place = (offset: number, side: 'from' | 'to'): number => {
    const span = spans.findLast(({ start }) => (side === 'from' ? start <= offset : start < offset));
    return !span ? offset : offset < span.end ? span[side] : span.to + offset - span.end;
  };
  const restore = (error: unknown): unknown => {
    if (!(error instanceof Failure) || error.range?.text !== text) return error;
    const { start, end } = error.range;
    return new Failure(error.message, error.kind, {
      text: written,
      start: place(start, 'from'),
      end: place(end, 'to'),
    });
  };
  return { text, notes, restore };
}
