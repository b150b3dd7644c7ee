import type { JSX } from 'preact';
import type { CellFailure, ResultAction } from '../protocol';

export function FailureView({
  failure,
  switchable,
  act,
}: CellFailure & { act: (message: ResultAction) => void }): JSX.Element {
  return (
    <>
      {switchable && (
        <div class="tools">
          This looks like a Log Parser query.
          <button onClick={() => act({ action: 'switch', cell: switchable })}>Run as Log Parser</button>
        </div>
      )}
      <pre role="alert">{failure}</pre>
    </>
  );
}
