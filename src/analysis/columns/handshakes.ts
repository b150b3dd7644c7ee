// The 401s that are only steps of Windows authentication: 401.2, for NTLM then 401.1, and then the request is let in.
// Behind a proxy all clients look alike, so a request that is let in accounts for one step of each kind, and no more.
import { NO_SUBSTATUS, NO_TEXT } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';

/** SEC_E_NO_CREDENTIALS, which only Windows authentication logs. A wrong password has other codes. */
const NTLM = '2148074254';
const ACCESS_DENIED = '5';
const HANDSHAKE_SECONDS = 120;
/** Only a flood of 401s gets here, and forgetting those loses no more than the handshakes then under way. */
const MAX_WAITING = 1 << 20;

/** So many rows show in which order a file has them. */
const ORDER_ROWS = 10_000;

const USERS_OF_A_PROXY = 5;

/** `application` is ASP.NET's own 401.0, which is a step only if NTLM follows it. */
type Step = 'challenge' | 'ntlm' | 'application';

/** The steps of one client and resource that nothing has answered yet, the latest last. */
interface Waiting {
  challenges: number[];
  /** Each with the application's 401 that came just before it, if one did. */
  ntlm: number[][];
  application?: number;
}

function stepOf(substatus: number, win32: string | null): Step | undefined {
  const isSilent = win32 === null || win32 === '0';
  if (substatus === 2 && (isSilent || win32 === ACCESS_DENIED || win32 === NTLM)) return 'challenge';
  if (substatus === 1 && (isSilent || win32 === NTLM)) return 'ntlm';
  if (substatus === 0 && (isSilent || win32 === ACCESS_DENIED)) return 'application';
  if (substatus !== NO_SUBSTATUS) return undefined;
  return win32 === NTLM ? 'ntlm' : win32 === ACCESS_DENIED ? 'challenge' : undefined;
}

/** The rows of each file, backwards where it has its newest first, as an export may. */
function inTimeOrder({ spans, time }: RequestTable): { start: number; end: number; step: number }[] {
  const files: { file: number; firstRow: number; endRow: number }[] = [];
  for (const { file, firstRow, endRow } of spans) {
    const last = files.at(-1);
    if (last?.file === file) last.endRow = endRow;
    else files.push({ file, firstRow, endRow });
  }
  return files.map(({ firstRow, endRow }) => {
    let rises = 0;
    for (let row = firstRow + 1; row < Math.min(endRow, firstRow + ORDER_ROWS); row++)
      rises += Math.sign(time[row] - time[row - 1]);
    const isBackwards = rises < 0 && time[firstRow] > time[endRow - 1];
    return isBackwards ? { start: endRow - 1, end: firstRow - 1, step: -1 } : { start: firstRow, end: endRow, step: 1 };
  });
}

/** Calls `found` with each. Without NTLM's code in the log, it takes a user such as DOMAIN\name to show one. */
export function findHandshakes(table: RequestTable, found: (row: number) => void): void {
  const { status, substatus, time } = table;
  const user = table.column('user');
  const showsNtlm = table
    .column('win32')
    .dictionary.matching((code) => code === NTLM)
    .includes(1);
  const isWindowsUser = user.dictionary.matching((name) => name?.includes('\\') ?? false);
  if ((!showsNtlm && !isWindowsUser.includes(1)) || !status.subarray(0, table.rows).includes(401)) return;

  const [client, resource] = [table.column('client'), table.column('resource')];
  const hasUsers = user.dictionary.size > 1;
  const wasRefused = new Uint8Array(client.dictionary.size);
  const waiting = new Map<number, Waiting>();
  const follow = (row: number): void => {
    if (status[row] === 401) wasRefused[client.ids[row]] = 1;
    else if (!wasRefused[client.ids[row]] || (hasUsers && user.ids[row] === NO_TEXT)) return;
    const key = client.ids[row] * resource.dictionary.size + resource.ids[row];
    let steps = waiting.get(key);
    if (status[row] === 401) {
      const step = user.ids[row] === NO_TEXT ? stepOf(substatus[row], table.text('win32', row)) : undefined;
      if (!step) return;
      if (waiting.size === MAX_WAITING) waiting.clear();
      waiting.set(key, (steps ??= { challenges: [], ntlm: [] }));
      if (step === 'challenge') steps.challenges.push(row);
      if (step === 'ntlm') steps.ntlm.push(steps.application === undefined ? [row] : [row, steps.application]);
      steps.application = step === 'application' ? row : undefined;
    } else if (steps) {
      const isSoon = (step: number): boolean => Math.abs(time[row] - time[step]) <= HANDSHAKE_SECONDS;
      const answered = [steps.challenges.splice(-1), steps.ntlm.pop() ?? []].filter((rows) => isSoon(rows[0]));
      if (showsNtlm || isWindowsUser[user.ids[row]]) for (const step of answered.flat()) found(step);
      steps.application = undefined;
      if (steps.challenges.length + steps.ntlm.length === 0) waiting.delete(key);
    }
  };
  for (const { start, end, step } of inTimeOrder(table)) for (let row = start; row !== end; row += step) follow(row);
}

/** For each client, 1 if so many users signed in from it that it must be a proxy. */
export function sharedClients(table: RequestTable): Uint8Array {
  const [client, user] = [table.column('client'), table.column('user')];
  const isShared = new Uint8Array(client.dictionary.size);
  // The first users of each client. A free place holds NO_TEXT.
  const room = USERS_OF_A_PROXY - 1;
  const users = new Uint32Array(isShared.length * room);
  for (let row = 0; row < table.rows; row++) {
    const id = user.ids[row];
    if (id === NO_TEXT) continue;
    let at = client.ids[row] * room;
    const end = at + room;
    while (at < end && users[at] !== id && users[at] !== NO_TEXT) at++;
    if (at < end) users[at] = id;
    else isShared[client.ids[row]] = 1;
  }
  return isShared;
}
