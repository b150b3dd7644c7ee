// Entry point of the thread that holds an editor's table.
import { parentPort, workerData } from 'node:worker_threads';
import pLimit from 'p-limit';
import type { Query } from '../../analysis/filter/filter';
import type { Finding } from '../../analysis/findings/finding';
import type { Field } from '../../fields/log-fields';
import { connect, type Connection } from '../../common/calls';
import type { Network } from '../../sources/blobs/network';
import type { TokenSource } from '../../sources/blobs/sign-in';
import { Cache } from '../../sources/cache';
import { createEngine, type Engine, type LocalEngine } from '../engine';
import type { MemoryShare } from '../indexing/memory';
import type { ProgressListener } from '../progress';
import { threadWire } from './thread-wire';
import { whenLoaded } from '../when-loaded';

export interface EngineOwner extends ProgressListener {
  /** A question has to wait for columns. */
  loadStarted(): void;
  token?: TokenSource;
}

/** Each question loads the columns that it needs. */
export interface ThreadEngine extends Engine {
  loadEnded(): Promise<void>;
  /** Fails every question that is waiting for columns. */
  cancelLoads(): void;
}

export interface EngineSetup {
  cachePath: string;
  memory: MemoryShare;
}

const PROGRESS_INTERVAL_MS = 100;

/** Questions take turns, and so do loads, but one may run beside the other. Indexing waits for both. */
function serve(engine: LocalEngine, onLoad: () => void): object {
  const [questions, loads] = [pLimit(1), pLimit(1)];
  let controller = new AbortController();
  let loading = Promise.resolve();
  const load = (fields: Field[], signal: AbortSignal): Promise<void> =>
    loads(() => {
      onLoad();
      return (loading = engine.loadColumns(fields, signal));
    });
  const methods = Object.entries(engine) as [keyof LocalEngine, (...args: unknown[]) => unknown][];
  const served = methods.map(([name, method]) => {
    const call = (...args: unknown[]): unknown => {
      const ask = (): unknown => questions(method, ...args);
      if (name === 'open' || name === 'refresh') return loads(ask);
      return whenLoaded((fields) => load(fields, controller.signal), ask);
    };
    return [name, call] as const;
  });
  const own: Omit<ThreadEngine, keyof Engine> & { findings(query: Query): Promise<Finding[]> } = {
    // Only its start takes a turn.
    findings(query: Query): Promise<Finding[]> {
      const loadFields = (fields: Field[]): Promise<void> => load(fields, controller.signal);
      const start = (): Promise<Finding[]>[] => [engine.findingsApart(query, loadFields)];
      return whenLoaded(loadFields, async () => (await questions(start))[0]);
    },
    loadEnded: () => loading.catch(() => undefined),
    cancelLoads() {
      controller.abort();
      controller = new AbortController();
    },
  };
  return { ...Object.fromEntries(served), ...own };
}

if (parentPort) {
  const { cachePath, memory } = workerData as EngineSetup;
  let reported = 0;
  const engine = createEngine({
    assets: __dirname,
    cache: new Cache(cachePath),
    memory,
    token: (request) => owner.remote.token(request),
    network: {
      send: (id, request) => owner.remote.send(id, request),
      read: (id) => owner.remote.read(id),
      close: (id) => owner.remote.close(id),
    },
    onProgress(progress) {
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = performance.now();
      void owner.remote.progress(progress);
    },
  });
  const owner: Connection<Required<EngineOwner> & Network> = connect(
    threadWire(parentPort),
    serve(engine, () => void owner.remote.loadStarted()),
  );
}
