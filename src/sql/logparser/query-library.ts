// Saved Log Parser queries as a notebook's cells. They come from a Log Parser Studio library, or from a file each.
import { XMLParser } from 'fast-xml-parser';
import { cutEnd, printable } from '../../common/wording';
import { textOf } from '../../sources/archives/containers';
import { fromFirstWord, withoutBinding, type Cell } from '../notebook-file';

export interface SavedQuery {
  name: string;
  description: string;
  text: string;
}

export interface LeftOut {
  name: string;
  /** Reads after a count, as in "3 for EVTLOG". */
  why: string;
}

export type LibraryEntry = SavedQuery | LeftOut;

/** Log Parser Studio's names for the inputs that are web logs. */
const WEB_LOG = /^((IISW3C|W3C|IIS|HTTPERR|NCSA)(LOG)?)?$/i;
const MAX_NAME = 200;
const MAX_DESCRIPTION = 2000;
/** Letters and digits, with only such punctuation as makes no link, image or tag. */
const PLAIN_WORD = /^["'(]*(?:[\p{L}\p{N}]+(?:[-'/][\p{L}\p{N}]+)*|[-&])?["')%.,:;?!]*$/u;

function entryOf(element: Record<string, unknown>): LibraryEntry {
  const [name, description, text, logType] = ['QueryName', 'QueryDescription', 'QueryData', 'LogType'].map((child) =>
    typeof element[child] === 'string' ? element[child].trim() : '',
  );
  const entry = { name: name || 'Unnamed query' };
  if (!WEB_LOG.test(logType)) return { ...entry, why: `for ${logType}` };
  return text ? { ...entry, description, text } : { ...entry, why: 'without a query' };
}

function libraryEntries(name: string, xml: string): LibraryEntry[] {
  const parser = new XMLParser({
    parseTagValue: false,
    // Also decodes numeric references, such as &#xD;.
    htmlEntities: true,
    isArray: (tag) => tag === 'LPQuery',
  });
  try {
    const library = parser.parse(xml, true) as { ArrayOfLPQuery?: { LPQuery?: Record<string, unknown>[] } };
    return library.ArrayOfLPQuery?.LPQuery?.map(entryOf) ?? [{ name, why: 'without a query' }];
  } catch {
    return [{ name, why: 'with XML that cannot be read' }];
  }
}

/** Whether the file is a library or a query shows in its content. */
export function entriesOf(name: string, bytes: Uint8Array): LibraryEntry[] {
  const text = textOf(bytes).trim();
  if (text.startsWith('<')) return libraryEntries(name, text);
  const isQuery = /^select\b/i.test(fromFirstWord({ kind: 'logparser', text }));
  return [isQuery ? { name: name.replace(/\.\w+$/, ''), description: '', text } : { name, why: 'without a query' }];
}

/** Backslashes would not do: the editor makes a link of an address even if it is escaped, but never of code. */
function plainMarkdown(text: string, width: number): string {
  const words = cutEnd(text, width).split(/\s+/).map(printable);
  return words.map((word) => (PLAIN_WORD.test(word) ? word : `\`${word.replaceAll('`', "'")}\``)).join(' ');
}

export const queriesOf = (entries: LibraryEntry[]): SavedQuery[] => entries.filter((entry) => 'text' in entry);

/** A line for each reason, such as "2 for EVTLOG: Logons; Restarts". */
export function leftOutLines(entries: LibraryEntry[]): string[] {
  const names = new Map<string, string[]>();
  for (const entry of entries)
    if ('why' in entry) names.set(entry.why, [...(names.get(entry.why) ?? []), cutEnd(entry.name, MAX_NAME)]);
  return [...names].map(([why, each]) => `${each.length} ${cutEnd(why, MAX_NAME)}: ${each.join('; ')}`);
}

/** A heading and a cell for each query, and at the end what was left out. */
export function libraryCells(entries: LibraryEntry[]): Cell[] {
  const cells = queriesOf(entries).flatMap(({ name, description, text }): Cell[] => [
    {
      kind: 'markdown',
      text: `### ${plainMarkdown(name, MAX_NAME)}\n\n${plainMarkdown(description, MAX_DESCRIPTION)}`.trim(),
    },
    { kind: 'logparser', text: withoutBinding(text.replace(/\r\n?/g, '\n')) },
  ]);
  const list = leftOutLines(entries).map((line) => `- ${plainMarkdown(line, Infinity)}`);
  return list.length > 0 ? [...cells, { kind: 'markdown', text: `### Left out\n\n${list.join('\n')}` }] : cells;
}
