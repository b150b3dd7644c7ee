// A notebook's queries, for `iislog sql`. It may come from a stranger, so it cannot reach another machine, write a
// file or read the environment.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Failure } from '../common/failure';
import { textOf } from '../sources/archives/containers';
import { causeOf } from '../sources/system-errors';
import { cellNotes } from '../sql/logparser/cell-notes';
import { compile } from '../sql/logparser/compile';
import { findInputs, ownEntities } from '../sql/logparser/inputs';
import { parse } from '../sql/logparser/syntax/parser';
import { DEFAULT_TIME_FORMAT } from '../sql/logparser/time-formats';
import { bindingOf, holdsQuery, parseNotebook, type Binding } from '../sql/notebook-file';
import type { SqlSession } from '../sql/session';
import { tell } from './terminal';

export interface Step {
  binding: Binding;
  sql(session: SqlSession): Promise<string>;
}

export const sqlStep = (text: string, binding: Binding): Step => ({ binding, sql: () => Promise.resolve(text) });

const ON_ANOTHER_MACHINE = /^\s*([a-z]{2,}:\/\/|[\\/]{2}|\\\?\?\\)/i;

function refuseRemote(path: string, sources: string[]): void {
  const remote = sources.find((source) => ON_ANOTHER_MACHINE.test(source))?.split('?')[0];
  if (remote !== undefined)
    throw new Failure(`${path} names ${remote}, on another machine. To read it, name it after the notebook.`, 'usage');
}

async function logParserStep(text: string, path: string, own: Binding, areNamed: boolean): Promise<Step> {
  const query = parse(text);
  const others = ownEntities(query, areNamed);
  refuseRemote(
    path,
    others.flatMap(({ text, site }) => (site ? [] : text)),
  );
  const inputs = await findInputs(query, { sources: own.sources, folder: dirname(path), replacesFrom: areNamed });
  const notes = [...inputs.notes, ...cellNotes(query, own, others.length === 0)];
  return {
    binding: others.length === 0 ? own : { sources: inputs.sources },
    async sql(session) {
      const compiled = await compile(query, session, { inputs, nameBase: '.', timeFormat: DEFAULT_TIME_FORMAT });
      for (const note of [...notes, ...compiled.notes]) tell(`Note: ${note}`);
      return compiled.sql;
    },
  };
}

/** Sources that the user names take the place of the notebook's own. */
export async function readNotebook(path: string, named: string[]): Promise<Step[]> {
  let content: string;
  try {
    content = textOf(readFileSync(path));
  } catch (error) {
    throw new Failure(`${path}: ${causeOf(error)}`);
  }
  const cells = parseNotebook(content);
  const written = bindingOf(cells);
  if (named.length === 0) refuseRemote(path, written.sources);
  const own = written.sources.map((source) => (isAbsolute(source) ? source : join(dirname(path), source)));
  const binding = { ...written, sources: named.length > 0 ? named : own };
  const steps: Step[] = [];
  for (const { kind, text } of cells.filter(holdsQuery))
    steps.push(kind === 'sql' ? sqlStep(text, binding) : await logParserStep(text, path, binding, named.length > 0));
  return steps;
}
