// HTTP as calls that can cross between threads. VS Code gives its proxy and the system's certificates only to the
// extension host's main thread, so there the requests leave from that thread, and all other work stays out of it.
import { readFile } from 'node:fs/promises';
import http from 'node:http';
import https from 'node:https';
import { errorCode } from '../system-errors';

export interface Request {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: string;
  agent?: http.Agent;
}

export interface ResponseHead {
  status: number;
  headers: http.IncomingHttpHeaders;
}

/** The caller numbers its requests. An error's message is its code alone, since only messages cross threads. */
export interface Network {
  /** Follows no redirect. */
  send(id: number, request: Request): Promise<ResponseHead>;
  /** The next part of the body, or nothing at its end. */
  read(id: number): Promise<Uint8Array | undefined>;
  /** Ends one request, or all. */
  close(id?: number): Promise<void>;
}

export const PROXY_UNREACHABLE = 'EPROXY';

export const isCertificateCode = (code: string): boolean => /CERT|UNABLE_TO_VERIFY/.test(code);

function throwCode(error: unknown): never {
  // VS Code's error for this has no code, and its message can hold the proxy's password.
  const isProxy = String(error).includes('connection to proxies');
  throw new Error(isProxy ? PROXY_UNREACHABLE : errorCode(error) || 'ECONNRESET');
}

/** Sends from the thread that calls this. */
export function createNetwork(): Network {
  const open = new Map<number, { request: http.ClientRequest; body?: AsyncIterator<Buffer, undefined> }>();
  const start = (id: number, { url, body, ...options }: Request & { ca?: Buffer }): Promise<ResponseHead> =>
    new Promise((resolve, reject) => {
      const request = (url.startsWith('https:') ? https : http).request(url, options, (response) => {
        if (open.has(id)) open.set(id, { request, body: response[Symbol.asyncIterator]() });
        resolve({ status: response.statusCode ?? 0, headers: response.headers });
      });
      open.set(id, { request });
      request.on('error', reject).end(body);
    });
  return {
    send: (id, request) =>
      start(id, request)
        .catch(async (error: unknown) => {
          // VS Code 1.99 loses these when it adds the system's, and adds none to a request that names its own.
          const extra = isCertificateCode(errorCode(error)) && process.env.NODE_EXTRA_CA_CERTS;
          const ca = extra && (await readFile(extra).catch(() => undefined));
          if (!ca || !open.has(id)) throw error;
          return start(id, { ...request, ca });
        })
        .catch(throwCode),
    async read(id) {
      const part = await open.get(id)?.body?.next().catch(throwCode);
      // Forgotten here, so that `close` leaves the connection for the next request.
      if (part?.done) open.delete(id);
      return part?.value;
    },
    close(id) {
      for (const each of id === undefined ? [...open.keys()] : [id]) {
        open.get(each)?.request.destroy();
        open.delete(each);
      }
      return Promise.resolve();
    },
  };
}
