// The shape of a JSON record: all of its text but its values. The plain reader's choice of a dialect, and of the value
// that gives each field, depends on nothing else.
import type { Json } from '../../../common/json';
import { KIND_KEYS } from '../../records/json-reader';
import { BOOLEAN, BRACED_TEXT, LINE_END, NUMBER, TEXT } from './record-map';

export interface Edge {
  /** What stands before a value, a byte to a character. */
  text: string;
  kind: number;
}

export interface JsonShape {
  edges: Edge[];
  /** The record with each value replaced by its index. Missing values and kinds are a part of the shape, and stay. */
  indexes: Json;
  /** Whether a member of the record itself may be JSON in a string, which has a shape of its own. */
  mayBePacked: boolean;
}

const TOKENS = /("[^"\\]*(?:\\.[^"\\]*)*")([ \t]*:)?|[{}[\]]|[-\d][\d.eE+-]*|true|false/g;

function kindOf(value: string): number {
  if (value[0] === '"') return value[1] === '{' ? BRACED_TEXT : TEXT;
  return value === 'true' || value === 'false' ? BOOLEAN : NUMBER;
}

/** A dash is a missing value, and a brace may start JSON. Written as escapes, they would pass for any text. */
export const hidesShape = (line: string): boolean => /"\\u00(2d|7b)/i.test(line);

/** Of a line that holds a valid object, a byte to a character. */
export function shapeOf(line: string): JsonShape {
  const edges: Edge[] = [];
  let [depth, textStart, valueEnd, indexed, isKind, mayBePacked] = [0, 0, 0, '', false, false];
  for (const { 0: token, 1: string, 2: colon, index } of line.matchAll(TOKENS)) {
    if (/^[{}[\]]$/.test(token)) depth += token === '{' || token === '[' ? 1 : -1;
    else if (colon) isKind = depth === 1 && KIND_KEYS.includes(JSON.parse(string) as string);
    else if (token !== '""' && token !== '"-"' && !(isKind && depth === 1)) {
      const quotes = string ? 1 : 0;
      indexed += line.slice(valueEnd, index) + edges.length;
      edges.push({ text: line.slice(textStart, index + quotes), kind: kindOf(token) });
      mayBePacked ||= depth === 1 && kindOf(token) === BRACED_TEXT;
      valueEnd = index + token.length;
      textStart = valueEnd - quotes;
    }
  }
  edges.push({ text: line.slice(textStart), kind: LINE_END });
  const indexes = JSON.parse(Buffer.from(indexed + line.slice(valueEnd), 'latin1').toString()) as Json;
  return { edges, indexes, mayBePacked };
}
