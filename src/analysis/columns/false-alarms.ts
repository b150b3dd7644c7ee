// Two things look like trouble in every IIS log and are not.
import type { RequestTable } from '../../table/request-table';
import { findHandshakes } from './handshakes';

/** A 401 that is only a step of Windows authentication. */
export const HANDSHAKE = 1;
/** A success whose client went away, so that its duration is mostly the wait for that client (KB 944884). */
export const HANG_UP = 2;

export type FalseAlarm = 'handshake' | 'hang-up';
export const FALSE_ALARM_NAMES = [null, 'handshake', 'hang-up'] as const;

export const CLIENT_WENT_AWAY = ['64', '121', '995', '1236'];

function markHangUps(table: RequestTable, marks: Uint8Array): void {
  const wentAway = table.column('win32').dictionary.matching((code) => CLIENT_WENT_AWAY.includes(code ?? ''));
  if (!wentAway.includes(1)) return;
  const { status } = table;
  const win32 = table.column('win32').ids;
  for (let row = 0; row < marks.length; row++) {
    if (wentAway[win32[row]] && status[row] >= 200 && status[row] < 300) marks[row] = HANG_UP;
  }
}

export function markFalseAlarms(table: RequestTable): Uint8Array {
  const marks = new Uint8Array(table.rows);
  markHangUps(table, marks);
  findHandshakes(table, (row) => (marks[row] = HANDSHAKE));
  return marks;
}
