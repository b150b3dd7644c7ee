// Parses pieces on every core, and hands them over in order with their texts in the columns' dictionaries.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReadOptions } from '../../formats/options';
import { newTranslation, type Translation } from '../../table/batch';
import { adopt, type TextColumn } from '../../table/text-column';
import { PieceReader, type Piece, type PieceTask, type ReaderSetup } from './piece-reader';
import { leaveSpareHelper, takeHelper, type Helper } from '../threads/helpers';

/** Settings for tests and benchmarks. No report depends on them. */
export interface Tuning {
  threads?: number;
  pieceBytes?: number;
  useScanner?: boolean;
  memoryBytes?: number;
}

/** What all pools of one data set share. */
export interface PoolSetup extends Pick<ReaderSetup, 'module' | 'seed' | 'options' | 'useScanner'> {
  assets: string;
  threads?: number;
}

export function poolSetup(assets: string, options: ReadOptions, { threads, useScanner = true }: Tuning): PoolSetup {
  const module = new WebAssembly.Module(readFileSync(join(assets, 'scanner.wasm')));
  return { module, seed: Math.random() * 2 ** 32, options, useScanner, assets, threads };
}

/** What is kept for each thread that parses. */
interface WorkerState {
  translation: Translation;
  /** Free buffers. Each thread reuses its own, which are still in its core's cache. */
  batchBuffers: SharedArrayBuffer[];
}

const newWorkerState = (): WorkerState => ({ translation: newTranslation(), batchBuffers: [] });

interface Worker extends WorkerState {
  thread: Helper;
  /** How many more pieces it should be sent: none until it has started. */
  freeSlots: number;
}

interface QueuedPiece<Job> {
  job: Job;
  state: WorkerState;
  piece?: Piece;
  done?: Promise<void>;
}

/** A thread takes about as long to start as this takes to parse. */
const BYTES_PER_THREAD = 32 << 20;
/** Past this, the one thread that merges pieces is the limit, and more threads only take memory. */
const MAX_THREADS = 8;
const PIECES_PER_WORKER = 3;

export class PiecePool {
  private readonly reader: PieceReader;
  private readonly own = newWorkerState();

  /** `targets` are the columns that `setup.columns` describes. */
  constructor(
    private readonly setup: PoolSetup & ReaderSetup,
    private readonly targets: TextColumn[],
  ) {
    this.reader = new PieceReader(setup);
  }

  /** A piece's batches are valid only during its call of `merge`. `bytes` is the size of all jobs. */
  async run<Job extends { task: PieceTask }>(
    jobs: Iterator<Job, undefined>,
    bytes: number,
    merge: (job: Job, piece: Piece) => void,
  ): Promise<void> {
    const asked = this.setup.threads;
    const threads = asked ?? Math.min(availableParallelism(), MAX_THREADS, Math.ceil(bytes / BYTES_PER_THREAD));
    const workers = Array.from({ length: threads - 1 }, () => this.startWorker());
    try {
      const started = workers.map((worker) =>
        worker.thread.remote.prepare(this.setup).then(() => (worker.freeSlots = PIECES_PER_WORKER)),
      );
      // A worker that fails to start gets no work, unless --threads asked for it: then it is an error.
      const settled = Promise.allSettled(started);
      if (asked) await Promise.all([settled, ...started]);
      await this.share(jobs, workers, merge);
      const idle = workers.shift();
      if (idle) leaveSpareHelper(idle.thread);
    } finally {
      for (const { thread } of workers) void thread.stop();
      this.own.batchBuffers.length = 0;
    }
  }

  /** Parses in the calling thread. Call it only from within `merge`. */
  parseAgain(task: PieceTask): Piece {
    const piece = this.parseHere(task);
    this.own.batchBuffers.push(piece.batches[0].batchBuffer);
    return piece;
  }

  private startWorker(): Worker {
    return { thread: takeHelper(this.setup.assets), ...newWorkerState(), freeSlots: 0 };
  }

  private async share<Job extends { task: PieceTask }>(
    jobs: Iterator<Job, undefined>,
    workers: Worker[],
    merge: (job: Job, piece: Piece) => void,
  ): Promise<void> {
    const queue: QueuedPiece<Job>[] = [];
    const next = (state: WorkerState): QueuedPiece<Job> | undefined => {
      const job = queue.length < (workers.length + 1) * PIECES_PER_WORKER + 2 ? jobs.next().value : undefined;
      return job && queue[queue.push({ job, state }) - 1];
    };
    for (;;) {
      for (const worker of workers) {
        for (let queued; worker.freeSlots > 0 && (queued = next(worker));) this.send(queued, worker);
      }
      const own = next(this.own);
      if (own) own.piece = this.parseHere(own.job.task);
      else if (queue.length === 0) return;
      else await queue[0].done;
      for (let piece; (piece = queue.at(0)?.piece); queue.shift()) {
        merge(queue[0].job, piece);
        queue[0].state.batchBuffers.push(piece.batches[0].batchBuffer);
      }
      // Yields to the event loop, for the workers' answers and for Ctrl+C.
      await nextTurn();
    }
  }

  private send(queued: QueuedPiece<{ task: PieceTask }>, worker: Worker): void {
    worker.freeSlots--;
    queued.done = worker.thread.remote
      .read({ ...queued.job.task, batchBuffer: worker.batchBuffers.pop() })
      .then((piece) => {
        worker.freeSlots++;
        queued.piece = this.adopt(piece, worker);
      });
    // Avoids an unhandled rejection. The error is thrown when this piece is next in order.
    queued.done.catch(() => undefined);
  }

  private parseHere(task: PieceTask): Piece {
    return this.adopt(this.reader.read({ ...task, batchBuffer: this.own.batchBuffers.pop() }), this.own);
  }

  private adopt(piece: Piece, state: WorkerState): Piece {
    for (const batch of piece.batches) state.translation = adopt(this.targets, batch, state.translation);
    return piece;
  }
}
