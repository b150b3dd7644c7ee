import { Failure } from '../common/failure';
import type { Field } from '../fields/log-fields';
import { MissingColumns } from '../table/column-store';

/** Asks a question of the engine, and again each time that the columns which it lacked have been loaded. */
export async function whenLoaded<Answer>(
  load: (fields: Field[]) => Promise<void>,
  ask: () => Answer,
): Promise<Awaited<Answer>> {
  // Every field so far is passed each time, so that loading one never drops another to make room.
  const loaded: Field[] = [];
  for (;;) {
    try {
      return await ask();
    } catch (missing) {
      if (!(missing instanceof MissingColumns)) throw missing;
      try {
        await load([...loaded, ...missing.fields]);
        loaded.push(...missing.fields);
      } catch (error) {
        if (!(missing.areOptional && error instanceof Failure)) throw error;
      }
    }
  }
}
