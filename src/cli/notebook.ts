// A notebook's queries, for `iislog sql`. It may come from a stranger, so it cannot reach another machine, write a
// file or read the environment.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Failure } from '../common/failure';
import { textOf } from '../sources/archives/containers';
import { causeOf } from '../sources/system-errors';
import { compile } from '../sql/logparser/compile';
import { findInputs } from '../sql/logparser/inputs';
import { parse } from '../sql/logparser/syntax/parser';
import { withSubqueries } from '../sql/logparser/syntax/tree';
import { bindingOf, holdsQuery, parseNotebook, type Binding } from '../sql/notebook-file';
import type { SqlSession } from '../sql/session';
import { tell } from './terminal';

export interface Step {
  sources: string[];
  sql(session: SqlSession): Promise<string>;
}

export interface Notebook extends Omit<Binding, 'sources'> {
  steps: Step[];
}

const ON_ANOTHER_MACHINE = /^\s*([a-z]{2,}:\/\/|[\\/]{2}|\\\?\?\\)/i;

function refuseRemote(path: string, sources: string[]): void {
  const remote = sources.find((source) => ON_ANOTHER_MACHINE.test(source))?.split('?')[0];
  if (remote !== undefined)
    throw new Failure(`${path} names ${remote}, on another machine. To read it, name it after the notebook.`, 'usage');
}

async function logParserStep(text: string, path: string, sources: string[], areNamed: boolean): Promise<Step> {
  const query = parse(text);
  if (!areNamed)
    refuseRemote(
      path,
      withSubqueries(query).flatMap(({ from }) => from.flatMap(({ text, site }) => (site ? [] : text))),
    );
  const inputs = await findInputs(query, { sources, folder: dirname(path), replacesAll: areNamed });
  return {
    sources: inputs.sources,
    async sql(session) {
      const { sql, notes } = await compile(query, session, { inputs });
      const into = query.into
        ? [`INTO writes nothing in a notebook. To write ${query.into.text}, use iislog logparser.`]
        : [];
      for (const note of [...inputs.notes, ...notes, ...into]) tell(`Note: ${note}`);
      return sql;
    },
  };
}

/** Sources that the user names take the place of the notebook's own. */
export async function readNotebook(path: string, named: string[]): Promise<Notebook> {
  let content: string;
  try {
    content = textOf(readFileSync(path));
  } catch (error) {
    throw new Failure(`${path}: ${causeOf(error)}`);
  }
  const cells = parseNotebook(content);
  const { sources: own, ...binding } = bindingOf(cells);
  if (named.length === 0) refuseRemote(path, own);
  const sources =
    named.length > 0 ? named : own.map((source) => (isAbsolute(source) ? source : join(dirname(path), source)));
  const steps: Step[] = [];
  for (const { kind, text } of cells.filter(holdsQuery))
    steps.push(
      kind === 'sql'
        ? { sources, sql: () => Promise.resolve(text) }
        : await logParserStep(text, path, sources, named.length > 0),
    );
  return { ...binding, steps };
}
