// The rows that a cell shows, and the lines that they lead to.
import type { ResultPage } from '../../sql/results';
import type { LineLinks } from './result-api';

/** An output crosses to the page whole. An export has no limit. */
const MAX_ROWS = 10_000;
const MAX_CHARACTERS = 4 << 20;

type FirstRows = ResultPage & { more: boolean };

export async function firstRows(pages: AsyncIterable<ResultPage>): Promise<FirstRows> {
  const result: FirstRows = { columns: [], rows: [], more: false };
  let characters = 0;
  for await (const { columns, rows } of pages) {
    result.columns = columns;
    for (const row of rows) {
      if (result.rows.length === MAX_ROWS || characters > MAX_CHARACTERS) return { ...result, more: true };
      characters += JSON.stringify(row).length;
      result.rows.push(row);
    }
  }
  return result;
}

/** From the columns whose role is `file` and `line`. `nameOf` gives the name that the engine knows a file by. */
export function lineLinks(
  rows: ResultPage['rows'],
  roles: (string | undefined)[],
  nameOf = (file: string): string | undefined => file,
): LineLinks | undefined {
  const [fileAt, column] = [roles.indexOf('file'), roles.indexOf('line')];
  if (fileAt < 0 || column < 0) return undefined;
  const places = rows.map(({ [fileAt]: shown, [column]: line }) => {
    const file = typeof shown === 'string' ? nameOf(shown) : undefined;
    return file !== undefined && typeof line === 'number' ? { file, line } : null;
  });
  return { column, places };
}
