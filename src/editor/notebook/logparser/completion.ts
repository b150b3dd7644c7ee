import * as vscode from 'vscode';
import { printable } from '../../../common/wording';
import { fieldsOf } from '../../../sql/logparser/fields';
import { FUNCTIONS } from '../../../sql/logparser/functions/functions';
import { KEYWORDS } from '../../../sql/logparser/syntax/scanner';
import type { Description } from '../../../sql/results';
import type { Databases } from '../databases';
import { LOG_PARSER, NOTEBOOK, notebookOf } from '../document';

const { Field, Function: Call, Keyword } = vscode.CompletionItemKind;
/** A name goes on through hyphens, and through the parenthesis of cs(User-Agent). */
const TYPED = /(?:(?<![\w-])(?:c|s|r|x|cs|sc|sr|rs)\()?[^\s,;<>=!'"@*[\]()]*$/i;
const BARE_NAME = /^[a-z_][\w.-]*(?:\([\w-]+\))?$/i;
const NO_LOGS: Description = { dialects: ['IIS'], fieldNames: {}, columns: [], files: [], isInOrder: true };

function typedRange(document: vscode.TextDocument, position: vscode.Position): vscode.Range {
  const { text } = document.lineAt(position);
  const [typed] = TYPED.exec(text.slice(0, position.character).slice(-200)) ?? [''];
  // The name brings its own closing parenthesis.
  const closing = typed.includes('(') && text[position.character] === ')' ? 1 : 0;
  return new vscode.Range(position.translate(0, -typed.length), position.translate(0, closing));
}

async function fieldItems(databases: Databases, notebook: vscode.NotebookDocument): Promise<vscode.CompletionItem[]> {
  const description = await databases
    .using(notebook, (database) => database.use((session) => session.describe()))
    // Running the cell says what is wrong, unless it names logs of its own.
    .catch(() => NO_LOGS);
  // A log names its own fields, and a bracket in a name would end the quoting.
  const fields = fieldsOf(description).offered.filter(({ name }) => !name.includes(']'));
  return fields.map(({ name, type }) => ({
    label: { label: printable(name), description: type.toUpperCase() },
    kind: Field,
    insertText: BARE_NAME.test(name) ? name : `[${name}]`,
  }));
}

export function provideLogParserCompletions(databases: Databases): vscode.Disposable {
  const provideCompletionItems = async (
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.CompletionItem[]> => {
    const notebook = notebookOf(document);
    const range = typedRange(document, position);
    const fields = notebook ? await fieldItems(databases, notebook) : [];
    const functions = [...FUNCTIONS].map(([label, { signature, about }]) => ({
      label: { label, description: signature.replace(label, '') },
      kind: Call,
      detail: signature,
      documentation: about,
    }));
    const keywords = KEYWORDS.map((label) => ({ label, kind: Keyword }));
    return [...fields, ...functions, ...keywords].map((item) => ({ ...item, range }));
  };
  return vscode.languages.registerCompletionItemProvider(
    { language: LOG_PARSER, notebookType: NOTEBOOK },
    { provideCompletionItems },
  );
}
