import { join } from 'node:path';
import type { Failure } from '../../common/failure';
import { createNetwork } from '../../sources/blobs/network';
import { newCachePath, removeCache } from '../../sources/cache';
import type { EngineOwner, EngineSetup, ThreadEngine } from './engine-thread';
import { returnShare, takeShare } from '../indexing/memory';
import { startThread, type Thread } from './thread';

/** An engine in a thread of its own. Stopping the thread cancels whatever it does, and frees all its memory. */
export function startEngine(
  assets: string,
  owner: EngineOwner,
  onDeath: (failure: Failure) => void,
): Thread<ThreadEngine> {
  const data: EngineSetup = { cachePath: newCachePath(), memory: takeShare() };
  const network = createNetwork();
  const serve = { ...owner, ...network };
  const thread = startThread<ThreadEngine>(join(assets, 'engine-thread.js'), { data, serve, onDeath });
  let stopped: Promise<void> | undefined;
  return {
    ...thread,
    stop(reason) {
      void network.close();
      return (stopped ??= removeCache(
        data.cachePath,
        thread.stop(reason).finally(() => returnShare(data.memory)),
      ));
    },
  };
}
