// The query on the command line: its text, or file:query.sql?name=value+other=value.
import { readFileSync } from 'node:fs';
import { Failure } from '../../common/failure';
import { causeOf } from '../../sources/system-errors';
import { nativePath } from '../../sql/logparser/inputs';
import { textOf } from '../../sources/archives/containers';
import { expand, type Expanded } from '../../sql/logparser/syntax/parameters';
import { usage } from './switches';

/** A plus sign inside a value, as in an agent, divides nothing. */
const BETWEEN_PARAMETERS = /\+(?=[^+=]+=)/;

/** Ctrl+Z, which `copy a+b` and old editors leave. */
const END_OF_FILE = '\x1a';

function parametersIn(text: string): Map<string, string> {
  const pairs = text
    .split(BETWEEN_PARAMETERS)
    .filter(Boolean)
    .map((pair): [string, string] => {
      const equals = pair.indexOf('=');
      if (equals < 1) throw usage(`Write the parameters like file:query.sql?a=1+b=2, not "${pair}".`);
      return [pair.slice(0, equals).trim().toLowerCase(), pair.slice(equals + 1)];
    });
  return new Map(pairs);
}

export function queryText(argument: string): Expanded & { path?: string } {
  const file = /^file:([^?]*)\??(.*)$/is.exec(argument) ?? /^((?!\s*select\s).*\.sql)()$/i.exec(argument);
  if (!file) return expand(argument, new Map(), process.env);
  const [path, parameters] = [nativePath(file[1]), parametersIn(file[2])];
  try {
    return { ...expand(textOf(readFileSync(path)).split(END_OF_FILE)[0], parameters, process.env), path };
  } catch (error) {
    throw new Failure(`${path}: ${causeOf(error)}`);
  }
}
