// Requests to Livy: livy.apache.org/docs/latest/rest-api.html. A job runs for hours, and its gateway fails for minutes.
import type { Agent } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { getProxyForUrl } from 'proxy-from-env';
import { Failure } from '../common/failure';
import { isLoopback } from '../common/hosts';
import { exchange, NetworkError } from '../sources/blobs/exchange';
import { createNetwork } from '../sources/blobs/network';
import { askedWaitMs, BUSY_STATUSES, PATIENCE } from '../sources/blobs/retry';

/** The session cannot be reached for now, and may well be alive. */
export class OutOfReach extends Failure {}

export interface LivyPatience {
  /** Each later wait is twice as long, up to a thirtieth of `totalMs`. */
  firstWaitMs: number;
  totalMs: number;
}

export interface Attempt<Answer> {
  body?: object;
  signal?: AbortSignal;
  /** For a request that must not take effect twice: finds what it made, if its answer was lost. */
  recover?: () => Promise<Answer | undefined>;
  /** Where nothing is at stake yet, or nobody wants to wait. */
  isBrief?: boolean;
}

export const LIVY_PATIENCE: LivyPatience = { firstWaitMs: 500, totalMs: 10 * 60_000 };
export const NO_SUCH_SESSION = /Session '.*' not found/;
const BRIEF_TRIES = 3;
const NEVER_SENT = ['ENOTFOUND', 'EAI_AGAIN', 'ECONNREFUSED'];

class PassingFault extends Error {
  constructor(
    message: string,
    readonly askedMs = 0,
    readonly isAnswer = true,
    readonly mayHaveArrived = true,
  ) {
    super(message);
  }
}

/** In the editor, VS Code puts its own proxy in the place of this. */
function proxyAgent(url: URL): Agent | undefined {
  const proxy = isLoopback(url.hostname) ? '' : getProxyForUrl(url.href);
  if (!proxy) return undefined;
  if (!URL.canParse(proxy)) throw new Failure('The proxy in the environment is not an address.', 'usage');
  return url.protocol === 'https:' ? new HttpsProxyAgent(proxy) : new HttpProxyAgent(proxy);
}

const plainText = (page: string): string =>
  page
    .replace(/<[^>]*>|\s+/g, ' ')
    .trim()
    .slice(0, 500);

export class LivyClient {
  private readonly base: string;
  private readonly headers: Record<string, string>;
  private readonly agent: Agent | undefined;
  private readonly network = createNetwork();
  private hasAnswered = false;

  /** The credential is user:password, as HDInsight wants, or a bearer token, as Synapse and Fabric do. */
  constructor(
    url: string,
    credential: string | undefined,
    private readonly onWait: (message: string) => void,
    private readonly patience = LIVY_PATIENCE,
  ) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    if (!parsed?.protocol.startsWith('http') || parsed.username || parsed.search) {
      throw new Failure(
        "Write Livy's address like https://CLUSTER.azurehdinsight.net/livy, with no credentials in it.",
        'usage',
      );
    }
    if (credential && parsed.protocol === 'http:' && !isLoopback(parsed.hostname)) {
      throw new Failure("Use https for Livy's address, so that the credential does not travel in the clear.", 'usage');
    }
    const secret = credential?.trim() ?? '';
    if (!secret.includes(':') && /[^!-~]/.test(secret))
      throw new Failure('The token for Livy holds a character that no token has.', 'usage');
    const authorization = secret.includes(':') ? `Basic ${Buffer.from(secret).toString('base64')}` : `Bearer ${secret}`;
    this.base = parsed.href.replace(/(\/sessions)?\/*$/, '');
    this.headers = { 'content-type': 'application/json', 'x-requested-by': 'iislog', ...(secret && { authorization }) };
    this.agent = proxyAgent(parsed);
  }

  /** Tries again after a passing fault, until its patience ends. */
  async call<Answer>(method: 'GET' | 'POST' | 'DELETE', path: string, attempt: Attempt<Answer> = {}): Promise<Answer> {
    const { signal, recover, isBrief } = attempt;
    const { firstWaitMs, totalMs } = this.patience;
    const end = performance.now() + totalMs;
    for (let tries = 1; ; tries++) {
      try {
        return await this.send<Answer>(method, path, attempt.body);
      } catch (fault) {
        if (!(fault instanceof PassingFault)) throw fault;
        // A host that has never answered most likely has a wrong name.
        const isHopeless = (isBrief === true || !(this.hasAnswered ||= fault.isAnswer)) && tries === BRIEF_TRIES;
        if (isHopeless || performance.now() >= end) throw new OutOfReach(`${fault.message}.`);
        const ms = Math.max(isBrief ? 0 : fault.askedMs, Math.min(totalMs / 30, firstWaitMs * 2 ** (tries - 1)));
        this.onWait(`${fault.message}. Trying again in ${Math.ceil(ms / 1000)} s`);
        await sleep(ms, undefined, { signal }).catch(() => signal?.throwIfAborted());
        const made = fault.mayHaveArrived ? await recover?.() : undefined;
        if (made) return made;
      }
    }
  }

  private async send<Answer>(method: string, path: string, body: object | undefined): Promise<Answer> {
    const { base, headers, agent, network } = this;
    const request = { url: base + path, method, headers, agent, body: JSON.stringify(body) };
    const answer = await exchange(network, request, PATIENCE.silenceMs, () => false).catch((error: unknown) => {
      if (!(error instanceof NetworkError)) throw error;
      const message = `Livy at ${base} cannot be reached (${error.code})`;
      if (!error.isCertificate) throw new PassingFault(message, 0, false, !NEVER_SENT.includes(error.code));
      throw new OutOfReach(`${message}. Name its certificate, or your proxy's, in NODE_EXTRA_CA_CERTS.`);
    });
    const { status } = answer;
    const text = typeof answer.body === 'string' ? answer.body : '';
    if (status === 401 || status === 403) throw new OutOfReach(`Livy refused the credentials (${status}).`);
    if (status === 407) throw new OutOfReach('The proxy wants a sign-in (407).');
    // No redirect is followed, since it would carry the credential somewhere else.
    if (status >= 300 && status < 400)
      throw new OutOfReach(`Livy's address leads to another page (${status}), as to a sign-in.`);
    const said = `Livy answered ${status}: ${plainText(text) || 'it gave no reason'}`;
    // A gateway that has lost its route says nothing about the job.
    const isStray = status >= 400 && method === 'GET' && this.hasAnswered && !NO_SUCH_SESSION.test(text);
    if (isStray || BUSY_STATUSES.includes(status)) throw new PassingFault(said, askedWaitMs(answer));
    if (status >= 400) throw new Failure(said);
    try {
      const parsed = JSON.parse(text || (method === 'DELETE' ? '{}' : '')) as Answer;
      this.hasAnswered = true;
      return parsed;
    } catch {
      throw new PassingFault(`${base} did not answer as Livy does`, 0, false);
    }
  }
}
