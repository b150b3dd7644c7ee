// What an engine is given: by its host once, and by the user for each data set.
import type { ReadOptions } from '../../formats/options';
import type { Network } from '../../sources/blobs/network';
import type { TokenSource } from '../../sources/blobs/sign-in';
import type { Cache } from '../../sources/cache';
import type { Source } from '../../sources/source';
import type { MemoryShare } from './memory';
import type { Tuning } from './piece-pool';
import type { Progress } from '../progress';

export interface OpenRequest {
  sources: Source[];
  options?: ReadOptions;
  /** Files are named by their path from this folder, rather than as they were given. */
  nameBase?: string;
  /** Whether the files are still being written, so that a last line with no line end waits. */
  follow?: boolean;
  /** Whether to read saved lines beside the log that they came from, as when the two are compared. */
  keepExtracts?: boolean;
  /** For a caller with one question: any text that spells the fields that it needs besides a report's. */
  question?: string;
  tuning?: Tuning;
}

export interface EngineHost {
  /** The folder of the built scanner and threads. */
  assets: string;
  cache: Cache;
  /** Where other tables live in the same process. */
  memory?: MemoryShare;
  /** For blobs with `maySignIn`. */
  token?: TokenSource;
  /** For blobs with `isRelayed`. */
  network?: Network;
  onProgress(progress: Progress): void;
}
