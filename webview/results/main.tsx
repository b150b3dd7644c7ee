// Entry point of the renderer of a notebook's results.
import { render } from 'preact';
import type { CellFailure, CellResult, ResultAction } from '../protocol';
import { FailureView } from './failure';
import { Result } from './result';
import styles from './results.css';

interface Renderer {
  renderOutputItem(item: { id: string; json(): unknown }, element: HTMLElement): void;
  disposeOutputItem(id?: string): void;
}

export function activate(context: { postMessage?(message: ResultAction): void }): Renderer {
  const shown = new Map<string, HTMLElement>();
  const act = (message: ResultAction): void => context.postMessage?.(message);
  return {
    renderOutputItem(item, element) {
      const output = item.json() as CellResult | CellFailure;
      shown.set(item.id, element);
      render(null, element);
      render(
        <div class="iislog-result">
          <style>{styles}</style>
          {'failure' in output ? <FailureView {...output} act={act} /> : <Result result={output} act={act} />}
        </div>,
        element,
      );
    },
    disposeOutputItem(id) {
      for (const [each, element] of shown) {
        if (id !== undefined && id !== each) continue;
        render(null, element);
        shown.delete(each);
      }
    },
  };
}
