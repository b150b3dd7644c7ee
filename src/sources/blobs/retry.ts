// When to try a request again, and how long to wait first.
import { setTimeout as sleep } from 'node:timers/promises';
import { NetworkError, type Answer } from './exchange';

export interface Patience {
  /** The longest wait for an answer, or for the next bytes of one. */
  silenceMs: number;
  /** Each later wait is twice as long. */
  firstWaitMs: number;
}

export const PATIENCE: Patience = { silenceMs: 60_000, firstWaitMs: 500 };

export const BUSY_STATUSES = [408, 429, 500, 502, 503, 504];
/** About a minute of waiting in all. */
const BUSY_TRIES = 8;
/** Fewer, since the usual cause is a wrong name or no network. */
const NETWORK_TRIES = 3;
/** The waits together must stay within the 15 minutes for which a key's signature holds. */
const LONGEST_WAIT_MS = 120_000;
/** The front ends drop progress that follows other progress closely, so it is repeated. */
const TICK_MS = 250;

/** Retry-After holds seconds or a date. */
export function askedWaitMs({ headers }: Answer): number | undefined {
  const asked = headers['retry-after'] ?? '';
  const ms = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.min(ms, LONGEST_WAIT_MS);
}

export async function withRetries(
  send: () => Promise<Answer>,
  { firstWaitMs }: Patience,
  onWait: (message: string) => void,
): Promise<Answer> {
  async function wait(cause: string, tries: number, askedMs = 0): Promise<void> {
    // Spread out, so that parallel requests do not come back together.
    const ms = Math.max(askedMs, firstWaitMs * 2 ** (tries - 1) * (0.8 + 0.2 * Math.random()));
    const end = performance.now() + ms;
    for (let left = ms; left > 0; left = end - performance.now()) {
      onWait(`${cause}. Trying again in ${Math.ceil(left / 1000)} s`);
      await sleep(Math.min(left, TICK_MS));
    }
  }
  for (let [busy, broken] = [0, 0]; ;) {
    try {
      const answer = await send();
      if (!BUSY_STATUSES.includes(answer.status) || ++busy === BUSY_TRIES) return answer;
      await wait(`Azure Storage is busy (HTTP ${answer.status})`, busy, askedWaitMs(answer));
    } catch (error) {
      if (!(error instanceof NetworkError) || error.isCertificate || ++broken === NETWORK_TRIES) throw error;
      await wait(`No answer (${error.code})`, broken);
    }
  }
}
