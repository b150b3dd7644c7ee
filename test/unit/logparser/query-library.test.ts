import { expect, test } from 'vitest';
import { bindingOf, notebookText, parseNotebook } from '../../../src/sql/notebook-file';
import { entriesOf, libraryCells } from '../../../src/sql/logparser/query-library';
import { libraryXml } from '../../harness/query-library';

const QUERY = "SELECT c-ip FROM '[LOGFILEPATH]' WHERE sc-status <> 200 AND cs-uri-query = 'é&lt;'";
const cellsOf = (text: string) => libraryCells(entriesOf('a.xml', Buffer.from(text)));

test.each(['utf8', 'utf16le'] as const)('a library in %s gives a heading and a cell for each query', (encoding) => {
  const xml = libraryXml(
    { QueryName: 'IIS: Top clients (by hits)', QueryDescription: 'Who asks\r\nmost?', QueryData: `\r\n${QUERY}\r\n` },
    { QueryName: '007', QueryData: 'SELECT 1\r\nFROM a.log', LogType: 'HTTPERRLOG' },
  );
  expect(libraryCells(entriesOf('a.xml', Buffer.from(`\uFEFF${xml}`, encoding)))).toEqual([
    { kind: 'markdown', text: '### IIS: Top clients (by hits)\n\nWho asks most?' },
    { kind: 'logparser', text: QUERY },
    { kind: 'markdown', text: '### 007' },
    { kind: 'logparser', text: 'SELECT 1\nFROM a.log' },
  ]);
});

test('queries for other logs are counted and named', () => {
  const event = (QueryName: string) => ({ QueryName, QueryData: 'SELECT * FROM System', LogType: 'EVTLOG' });
  expect(cellsOf(libraryXml(event('Logons'), { QueryName: 'Draft' }, event('Restarts')))).toEqual([
    { kind: 'markdown', text: '### Left out\n\n- 2 for EVTLOG: Logons; Restarts\n- 1 without a query: Draft' },
  ]);
});

test('a query file is named after itself, in any encoding; another file is left out', () => {
  const text = `/* Mine */\n// Old\n${QUERY}`;
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'latin1'), Buffer.from(`\uFEFF${text}`, 'utf16le')])
    expect(entriesOf('Top clients.sql', bytes)).toEqual([{ name: 'Top clients', description: '', text }]);
  for (const other of ['', 'Selected notes', '<configuration/>', '<ArrayOfLPQuery/>'])
    expect(entriesOf('a.txt', Buffer.from(other))).toEqual([{ name: 'a.txt', why: 'without a query' }]);
});

test('XML that is cut short, or that names another file, is left out', () => {
  const xml = libraryXml({ QueryData: 'SELECT X' });
  const external = xml.replace('?>', '?><!DOCTYPE a [<!ENTITY x SYSTEM "a.txt">]>').replace('SELECT X', '&x;');
  for (const text of [xml.slice(0, -30), external])
    expect(entriesOf('a.xml', Buffer.from(text))).toEqual([{ name: 'a.xml', why: 'with XML that cannot be read' }]);
});

test('entities that multiply are not followed', () => {
  const entities = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
  const xml = libraryXml({ QueryData: 'SELECT X' })
    .replace('?>', `?><!DOCTYPE a [<!ENTITY e0 "ha">${entities.join('')}]>`)
    .replace('SELECT X', '&e12;');
  expect(notebookText(cellsOf(xml)).length).toBeLessThan(1000);
});

test('whatever could be markup in a name is shown as code', () => {
  const QueryName = '![a](b.png) <img src=c> `d` www.e.invalid\n\n# [f]: g\u202e';
  const shown = "`![a](b.png)` `<img` `src=c>` `'d'` `www.e.invalid` `#` `[f]:` `g\\u202e`";
  const xml = libraryXml({ QueryName, QueryDescription: QueryName, QueryData: QUERY }, { QueryName, LogType: '<b>' });
  expect(cellsOf(xml).map(({ text }) => text)).toEqual([
    `### ${shown}\n\n${shown}`,
    QUERY,
    `### Left out\n\n- 1 for \`<b>:\` ${shown}`,
  ]);
});

test("a query cannot name the notebook's logs, before or after it is saved", () => {
  const lines = ['-- source: a.log', '-- filter: ms>1', '-- zone: UTC', 'SELECT 1', '-- %%', '-- source: b.log'];
  for (const lineEnd of ['\n', '\r', '\u2028']) {
    const cells = libraryCells(entriesOf('a.sql', Buffer.from(lines.join(lineEnd))));
    expect(cells[1].text).toContain('SELECT 1');
    expect(bindingOf(cells)).toEqual({ sources: [] });
    expect(bindingOf(parseNotebook(notebookText(cells)))).toEqual({ sources: [] });
  }
});
