// A thread takes a tenth of a second to start. So one that has parsed a log stays a moment, for the first question.
import { join } from 'node:path';
import type { HelperOwner, HelperThread } from './helper-thread';
import { startThread, type Thread } from './thread';

export interface Helper extends Thread<HelperThread> {
  /** Whoever takes a helper fills this in with what it serves. */
  owner: Partial<HelperOwner>;
}

const SPARE_MS = 3000;

let spare: { helper: Helper; timer: NodeJS.Timeout } | undefined;

export function takeSpareHelper(): Helper | undefined {
  const helper = spare?.helper;
  clearTimeout(spare?.timer);
  spare = undefined;
  helper?.keepProcessAlive(true);
  return helper?.hasEnded() ? undefined : helper;
}

export function takeHelper(assets: string): Helper {
  const owner = {};
  return takeSpareHelper() ?? { ...startThread(join(assets, 'helper-thread.js'), { serve: owner }), owner };
}

/** Only one that is idle, and has not been given a table, which it would hold on to. */
export function leaveSpareHelper(helper: Helper): void {
  const stopSpare = (): void => void takeSpareHelper()?.stop();
  stopSpare();
  helper.keepProcessAlive(false);
  spare = { helper, timer: setTimeout(stopSpare, SPARE_MS).unref() };
}
