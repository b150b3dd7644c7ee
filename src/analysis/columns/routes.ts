/** A number, a GUID, a long hexadecimal string, or a long token with several digits in it. */
const ID = /^(?:\d+|\{?[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?|(?=\D*\d)[0-9a-f]{8,}|(?=(?:\D*\d){3})\w{16,})$/;

/** ASP.NET's cookieless session, as in /(S(abc))/page.aspx. */
const SESSION = /^\([a-z]\(.*\)\)$/;

function collapse(segment: string): string {
  const point = segment.indexOf('.');
  const stem = point < 0 ? segment : segment.slice(0, point);
  return ID.test(stem) || SESSION.test(stem) ? `{id}${segment.slice(stem.length)}` : segment;
}

/** The resource with its case folded and its ids collapsed: /Orders/17 is /orders/{id}. */
export function routeOf(resource: string): string {
  const folded = resource.toLowerCase();
  return /[\d(]/.test(folded) ? folded.split('/').map(collapse).join('/') : folded;
}

const STATIC_FILE = /\.(css|m?js|map|png|jpe?g|gif|svg|ico|webp|avif|bmp|woff2?|ttf|eot|otf)$/i;

/** A script, style sheet, picture or font, as a page brings with it. */
export const isStaticFile = (path: string): boolean => STATIC_FILE.test(path);
