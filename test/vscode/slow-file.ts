import * as vscode from 'vscode';

/** A log in another file system, inside a linked folder, that is not read until the test says so. */
export function slowFile(content: string) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const refuse = () => Promise.reject(vscode.FileSystemError.NoPermissions());
  const { File, Directory, SymbolicLink } = vscode.FileType;
  const provider = vscode.workspace.registerFileSystemProvider('slow', {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: ({ path }) => ({
      type: path.endsWith('.log') ? File : Directory | SymbolicLink,
      ctime: 0,
      mtime: 0,
      size: 1,
    }),
    readDirectory: () => [['a.log', File]],
    readFile: () => released.then(() => Buffer.from(content)),
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  });
  return { folder: vscode.Uri.parse('slow:/linked'), release, dispose: () => provider.dispose() };
}
