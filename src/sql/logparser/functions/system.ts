// What comes from outside the row: its position, and the machine.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { hostname } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { explainCode } from '../../../analysis/codes/explain';
import { hostNames } from '../reverse-dns';
import { constant } from '../values';
import { typed, type Scalar, type System } from './definition';

/** A query may come from a stranger, so it learns nothing of other files. */
async function md5Of(path: string, system: System): Promise<string | null> {
  if (!system.files.has(path)) {
    system.note('HASHMD5_FILE gives NULL for any file but the logs being read.');
    return null;
  }
  const hash = createHash('md5');
  return pipeline(createReadStream(path), hash).then(
    () => hash.digest('hex').toUpperCase(),
    () => null,
  );
}

const lookingUp = (...args: Parameters<typeof typed>): Scalar => ({ ...typed(...args), looksUp: true });

export const SYSTEM_FUNCTIONS: Record<string, Scalar> = {
  IN_ROW_NUMBER: typed({}, 'The number of the input row, from 1', (_, context) => ({
    sql: context.inputRow(),
    type: 'integer',
  })),
  OUT_ROW_NUMBER: typed({}, 'The number of the output row, from 1', (_, context) => ({
    sql: context.outputRow(),
    type: 'integer',
  })),
  SEQUENCE: typed({ 'start?': 'integer' }, 'Counts the input rows', (args, context) => ({
    sql: `(${context.inputRow()} - 1 + ${args.at(0)?.sql ?? 0})`,
    type: 'integer',
  })),
  HASHSEQ: lookingUp(
    { value: 'any' },
    'Numbers the distinct values by first appearance, from 1',
    async ([value], context) => {
      const numbers = (texts: string[]): Promise<string[]> =>
        Promise.resolve(texts.map((_, index) => String(index + 1)));
      return { sql: `${await context.lookUp(value, numbers, true)}::BIGINT`, type: 'integer' };
    },
  ),
  REVERSEDNS: lookingUp(
    { address: 'string' },
    'The host name of an address, if look-ups are turned on',
    async ([address], context) => {
      const { dns } = context;
      if (dns)
        return {
          sql: await context.lookUp(address, (addresses) => hostNames(addresses, dns.server, context)),
          type: 'string',
        };
      context.note(
        'REVERSEDNS gives the address itself. For host names, use --reverse-dns or the iisLog.reverseDns setting.',
      );
      return address;
    },
  ),
  WIN32_ERROR_DESCRIPTION: lookingUp({ code: 'integer' }, 'What a Windows status means', async ([code], context) => {
    const explain = (text: string): string => explainCode('win32', text) ?? `Windows error ${text}.`;
    return { sql: await context.lookUp(code, (codes) => Promise.resolve(codes.map(explain))), type: 'string' };
  }),
  COMPUTER_NAME: typed({}, "This machine's name", () => constant(hostname())),
  RESOLVE_SID: typed({ sid: 'string' }, 'Gives the SID itself: accounts are not looked up', ([sid], context) => {
    context.note('RESOLVE_SID gives the SID itself: accounts are not looked up.');
    return sid;
  }),
  HASHMD5_FILE: lookingUp({ path: 'string' }, 'The MD5 hash of a log that is being read', async ([path], context) => {
    const hashes = async (paths: string[]): Promise<(string | null)[]> => {
      const all = [];
      for (const each of paths) all.push(await md5Of(each, context));
      return all;
    };
    return { sql: await context.lookUp(path, hashes), type: 'string' };
  }),
};
