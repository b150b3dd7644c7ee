// FROM <1>, <Default Web Site>, <//host/W3SVC/1> and HTTPERR: the logs of this machine's IIS.
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { wildcardMatcher } from '../../analysis/filter/wildcards';
import { localSites, type LocalSite } from '../../sources/iis/local-sites';
import { fail, type Entity } from './syntax/tree';

const SITE = /^(?:\/\/(?<host>[^/]+)\/|\/LM\/)?(?:\/?(?<service>W3SVC|MSFTPSVC)\/)?(?<name>.*)$/is;

function siteTest(written: string, { at }: Entity): (site: LocalSite) => boolean {
  const { host, service = '', name = '' } = (SITE.exec(written)?.groups ?? {}) as Record<string, string | undefined>;
  if (host && !['localhost', '.', hostname().toLowerCase()].includes(host.toLowerCase()))
    fail(at, `The sites of another machine are not supported. Name its log folder, as in \\\\${host}\\logs\\*.log.`);
  const kind = /ftp/i.test(service) ? 'ftp' : 'web';
  const fits = wildcardMatcher(name);
  return (site) => site.kind === kind && (fits(site.name) || fits(basename(site.folder).replace(/^\D+3?SVC/i, '')));
}

export async function siteFiles(entity: Entity, notes: string[]): Promise<string[]> {
  const { sites, note } = await localSites(process.env);
  const found = entity.text.split(/[,;]/).flatMap((item) => {
    const name = item.trim();
    const own = sites.filter(entity.site ? siteTest(name, entity) : ({ kind }) => kind === 'httperr');
    if (own.length > 0) return own;
    const known = sites.filter(({ kind }) => kind === 'web').map((site) => site.name);
    const advice = known.length > 0 ? `Its sites are ${known.slice(0, 20).join(', ')}.` : 'Name the files instead.';
    return fail(
      entity.at,
      [`This machine has no logs of ${entity.site ? `a site ${name}` : 'HTTPERR'}.`, note, advice]
        .filter(Boolean)
        .join(' '),
    );
  });
  const problems = found.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : []));
  if (problems.length === found.length) fail(entity.at, problems[0]);
  notes.push(...problems);
  return found.flatMap(({ files }) => files.map(({ path }) => path));
}
