// A notebook on disk is plain SQL: cells divided by "-- %%", with its sources named in comments at the top.

export interface Cell {
  kind: 'sql' | 'logparser' | 'markdown';
  text: string;
}

export interface Binding {
  sources: string[];
  filter?: string;
  zone?: string;
}

const DIVIDER = /^-- %%(?: \[(markdown|logparser)\])?[ \t]*$/;
/** Blanks and comments. Log Parser has three kinds of comment. */
const BEFORE_QUERY = {
  sql: /^(?:[\s;]+|--.*)*/,
  logparser: /^(?:[\s;]+|--.*|\/\/.*|\/\*[^]*?\*\/)*/,
};

export function parseNotebook(content: string): Cell[] {
  const cells = [{ kind: 'sql' as Cell['kind'], lines: [] as string[] }];
  for (const line of content.split(/\r?\n/)) {
    const divider = DIVIDER.exec(line);
    if (divider) cells.push({ kind: (divider.at(1) ?? 'sql') as Cell['kind'], lines: [] });
    else cells[cells.length - 1].lines.push(line);
  }
  if (cells.length > 1 && cells[0].lines.join('').trim() === '') cells.shift();
  return cells.map(({ kind, lines }) => ({
    kind,
    text: lines
      .map((line) => (kind === 'markdown' ? line.replace(/^-- ?/, '') : line))
      .join('\n')
      .replace(/\n+$/, ''),
  }));
}

export function notebookText(cells: Cell[]): string {
  const texts = cells.map(({ kind, text }, index) => {
    const lines = text.split(/\r?\n/).map((line) => (kind === 'markdown' ? `-- ${line}` : line));
    // A line that would pass for a divider gets a third dash.
    const body = lines.map((line) => (DIVIDER.test(line) ? `-${line}` : line)).join('\n');
    if (kind !== 'sql') return `-- %% [${kind}]\n${body}\n`;
    return `${index > 0 || body.trim() === '' ? '-- %%\n' : ''}${body}\n`;
  });
  return texts.join('\n');
}

const OPENING_COMMENTS = /^(?:\s*--.*)*/;

function named(cell: Cell, name: string): string[] {
  const [comments] = OPENING_COMMENTS.exec(cell.text) ?? [''];
  return [...comments.matchAll(new RegExp(`^-- ${name}: *(\\S.*?)\\s*$`, 'gm'))].map(([, value]) => value);
}

/**
 * From `-- source:`, `-- filter:` and `-- zone:` lines at the start of the cells that open the notebook: those up to its
 * first query, or to its first source if that comes later. Below them, a comment is only a comment.
 */
export function bindingOf(cells: Cell[]): Binding {
  const code = cells.filter(({ kind }) => kind !== 'markdown');
  const firstQuery = code.findIndex(holdsQuery);
  const firstSource = code.findIndex((cell) => named(cell, 'source').length > 0);
  const opening = firstQuery < 0 ? code : code.slice(0, Math.max(firstQuery, firstSource) + 1);
  const all = (name: string): string[] => opening.flatMap((cell) => named(cell, name));
  return { sources: all('source'), filter: all('filter').join(' ') || undefined, zone: all('zone').at(0) };
}

export function bindingText({ sources, filter, zone }: Binding): string {
  const lines = [
    ...sources.map((source) => `source: ${source}`),
    filter && `filter: ${filter}`,
    filter && zone && `zone: ${zone}`,
  ];
  // A line end in a file's name would end the comment, and the rest would be SQL.
  return lines.flatMap((line) => (line ? `-- ${line.replace(/[\r\n\u2028\u2029]/g, '?')}` : [])).join('\n');
}

/** Keeps a Log Parser query from naming the notebook's logs, by turning such lines into its other kind of comment. */
export const withoutBinding = (text: string): string =>
  text.replace(OPENING_COMMENTS, (comments) => comments.replace(/^--(?= (source|filter|zone):)/gm, '//'));

export const fromFirstWord = ({ kind, text }: Cell): string =>
  kind === 'markdown' ? '' : text.replace(BEFORE_QUERY[kind], '');

export const holdsQuery = (cell: Cell): boolean => fromFirstWord(cell) !== '';
