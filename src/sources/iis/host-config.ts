// Where applicationHost.config says that IIS writes its logs.
// Schema: https://learn.microsoft.com/iis/configuration/system.applicationhost/sites/site/logfile
import { XMLParser } from 'fast-xml-parser';
import { Failure } from '../../common/failure';

export const DEFAULT_DIRECTORY = String.raw`%SystemDrive%\inetpub\logs\LogFiles`;

export interface ConfiguredLog {
  name: string;
  isFtp: boolean;
  /** As written, with its variables. */
  directory: string;
  /** Within the directory, such as W3SVC2. */
  folder: string;
  /** Why no text log is being written, if none is. */
  whyNone?: string;
}

interface Element {
  attributes?: Record<string, string | undefined>;
  [child: string]: unknown;
}

const children = (parent: Element | undefined, name: string): Element[] => (parent?.[name] ?? []) as Element[];

const descend = (parent: Element | undefined, ...path: string[]): Element | undefined =>
  path.reduce((element, name) => children(element, name).at(0), parent);

/** Later elements override earlier ones, attribute by attribute. */
const attributesOf = (...elements: (Element | undefined)[]): Record<string, string | undefined> =>
  Object.fromEntries(elements.flatMap((element) => Object.entries(element?.attributes ?? {})));

const is = (value: string | undefined, wanted: string): boolean => value?.toLowerCase() === wanted.toLowerCase();

function configurationOf(xml: string): Element | undefined {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    attributesGroupName: 'attributes',
    // Also decodes numeric references, such as &#233;.
    htmlEntities: true,
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  try {
    return descend(parser.parse(xml, true) as Element, 'configuration');
  } catch {
    throw new Failure('it is not well-formed XML.');
  }
}

function logOf(name: string, folder: string, ...logFiles: (Element | undefined)[]): ConfiguredLog {
  const { directory = DEFAULT_DIRECTORY, enabled, logTargetW3C } = attributesOf(...logFiles);
  const log = { name, isFtp: folder.startsWith('FTP'), directory, folder };
  if (is(enabled, 'false')) return { ...log, whyNone: 'its logging is turned off.' };
  return is(logTargetW3C, 'ETW') ? { ...log, whyNone: 'it logs to ETW only.' } : log;
}

/** From redirection.config: the folder of the applicationHost.config that a web farm shares. */
export function sharedConfigFolder(xml: string): string | undefined {
  const { enabled, path } = attributesOf(descend(configurationOf(xml), 'configurationRedirection'));
  return is(enabled, 'true') ? path : undefined;
}

export function configuredLogs(xml: string): ConfiguredLog[] {
  const configuration = configurationOf(xml);
  const host = descend(configuration, 'system.applicationHost');
  const defaults = descend(host, 'sites', 'siteDefaults');
  const sites = children(descend(host, 'sites'), 'site').map((site) => {
    const { id = '', name = `Site ${id}` } = attributesOf(site);
    const ftp = children(descend(site, 'bindings'), 'binding').map((each) => is(attributesOf(each).protocol, 'ftp'));
    return { site, id, name, servesFtp: ftp.includes(true), servesWeb: ftp.length === 0 || ftp.includes(false) };
  });

  const webLogs = (): ConfiguredLog[] => {
    const log = descend(host, 'log');
    const mode = attributesOf(log).centralLogFileMode;
    const central = (element: string): ConfiguredLog => logOf('All web sites', 'W3SVC', descend(log, element));
    if (is(mode, 'CentralW3C')) return [central('centralW3CLogFile')];
    if (is(mode, 'CentralBinary'))
      return [{ ...central('centralBinaryLogFile'), whyNone: 'IIS writes a binary log (.ibl), which is not read.' }];
    return sites
      .filter(({ servesWeb }) => servesWeb)
      .map(({ site, id, name }) => logOf(name, `W3SVC${id}`, descend(defaults, 'logFile'), descend(site, 'logFile')));
  };
  const ftpLogs = (): ConfiguredLog[] => {
    const log = descend(configuration, 'system.ftpServer', 'log');
    if (is(attributesOf(log).centralLogFileMode, 'Central'))
      return [logOf('All FTP sites', 'FTPSVC', descend(log, 'centralLogFile'))];
    const logFile = (parent: Element | undefined): Element | undefined => descend(parent, 'ftpServer', 'logFile');
    return sites
      .filter(({ servesFtp }) => servesFtp)
      .map(({ site, id, name }) => logOf(`${name} (FTP)`, `FTPSVC${id}`, logFile(defaults), logFile(site)));
  };
  return [...webLogs(), ...ftpLogs()];
}
