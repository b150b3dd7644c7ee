import * as vscode from 'vscode';
import { printable } from '../../common/wording';
import { identifier } from '../../sql/quoting';
import type { SchemaNode } from '../../sql/results';
import type { Databases } from './databases';
import { NOTEBOOK, notebookOf, SQL_LANGUAGES } from './document';

function itemOf({ name, type }: SchemaNode): vscode.CompletionItem {
  const kind = type === 'TABLE' ? vscode.CompletionItemKind.Struct : vscode.CompletionItemKind.Field;
  const item = new vscode.CompletionItem({ label: printable(name), description: printable(type) }, kind);
  item.insertText = /^[a-z_]\w*$/i.test(name) ? name : identifier(name);
  return item;
}

/** Tables and their columns, or after `context.` what that holds. */
function candidates(tables: SchemaNode[], before: string): SchemaNode[] {
  const all = [...tables, ...tables.flatMap(({ children }) => children)];
  const path = /(?:\w+(?:\[\d+\])?\.)+(?=\w*$)/.exec(before.slice(-200))?.[0].match(/(?<!\[)\b\w+/g) ?? [];
  const nodes = path.reduce(
    (within, step) =>
      within.filter(({ name }) => name.toLowerCase() === step.toLowerCase()).flatMap(({ children }) => children),
    all,
  );
  // An unknown step may be a table's alias.
  return [...new Map((nodes.length > 0 ? nodes : all).map((node) => [node.name, node])).values()];
}

export function provideCompletions(databases: Databases): vscode.Disposable {
  const provideCompletionItems = async (
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.CompletionItem[]> => {
    const before = document.lineAt(position).text.slice(0, position.character);
    const notebook = notebookOf(document);
    if (!notebook || before.includes('--')) return [];
    try {
      const tables = await databases.using(notebook, (database) => database.use((session) => session.schema()));
      return candidates(tables, before).map(itemOf);
    } catch {
      // Running the cell says what is wrong.
      return [];
    }
  };
  return vscode.languages.registerCompletionItemProvider(
    SQL_LANGUAGES.map((language) => ({ language, notebookType: NOTEBOOK })),
    { provideCompletionItems },
    '.',
  );
}
