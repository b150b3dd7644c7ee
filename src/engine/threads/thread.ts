import { Worker } from 'node:worker_threads';
import { connect, type Remote } from '../../common/calls';
import { Failure, messageOf } from '../../common/failure';
import { threadWire } from './thread-wire';

export interface Thread<Api> {
  remote: Remote<Api>;
  stop(reason?: Error): Promise<void>;
  hasEnded(): boolean;
  /** It does so from the start. */
  keepProcessAlive(isKept: boolean): void;
}

interface ThreadOptions {
  data?: unknown;
  /** What the thread may call back. */
  serve?: object;
  onDeath?: (failure: Failure) => void;
}

/** Starts a worker thread. If it dies, every call to it fails with the reason, and none is left waiting. */
export function startThread<Api>(script: string, { data, serve, onDeath }: ThreadOptions): Thread<Api> {
  const worker = new Worker(script, { workerData: data });
  const connection = connect<Api>(threadWire(worker), serve);
  let ended = false;
  const die = (cause: string): void => {
    if (ended) return;
    ended = true;
    const failure = new Failure(`The analysis stopped unexpectedly (${cause}).`);
    connection.close(failure);
    onDeath?.(failure);
  };
  worker.on('error', (error) => die(messageOf(error)));
  worker.on('exit', (code) => die(`its thread ended with code ${code}`));
  return {
    remote: connection.remote,
    hasEnded: () => ended,
    keepProcessAlive: (isKept) => (isKept ? worker.ref() : worker.unref()),
    async stop(reason = new Failure('The analysis was closed.')) {
      ended = true;
      connection.close(reason);
      await worker.terminate();
    },
  };
}
