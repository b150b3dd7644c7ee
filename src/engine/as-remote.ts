import type { Remote } from '../common/calls';
import type { Engine, LocalEngine } from './engine';
import { whenLoaded } from './when-loaded';

/** An engine in this thread as one in another would answer, each question with the columns that it needs. */
export const asRemote = (engine: LocalEngine): Remote<Engine> =>
  Object.fromEntries(
    (Object.entries(engine) as [string, (...args: unknown[]) => unknown][]).map(([name, method]) => [
      name,
      (...args: unknown[]) =>
        whenLoaded(
          (fields) => engine.loadColumns(fields),
          () => method(...args),
        ),
    ]),
  ) as unknown as Remote<Engine>;
