// What the codes in a log mean, in plain words.

const STATUS: Record<string, string> = {
  0: 'The client closed the connection before an answer was sent.',
  101: 'The connection switched protocol, usually to WebSocket; its duration is the life of the connection.',
  200: 'The request succeeded.',
  201: 'The request created something.',
  204: 'The request succeeded, with nothing to send back.',
  206: 'The part of the file that was asked for was sent.',
  301: 'The client was sent to a new, permanent address.',
  302: 'The client was sent to another address.',
  304: "The client's cached copy is still good.",
  400: 'The request was malformed.',
  401: 'The client has to sign in.',
  '401.1': 'Signing in failed, or a Windows sign-in is half-way through.',
  '401.2': 'The client offered no sign-in method that the site accepts. A Windows sign-in always starts like this.',
  '401.3': "The file's NTFS permissions shut out this account.",
  '401.4': 'An ISAPI filter turned the user away.',
  '401.5': 'An ISAPI or CGI application turned the user away.',
  403: 'The server refuses to serve this.',
  '403.1': 'Running scripts or programs is not allowed here.',
  '403.2': 'Reading is not allowed here.',
  '403.3': 'Writing is not allowed here.',
  '403.4': 'This needs HTTPS, and the request came over HTTP.',
  '403.6': "The client's address is blocked.",
  '403.7': 'This needs a client certificate, and none came.',
  '403.13': 'The client certificate is revoked, or that could not be checked.',
  '403.14': 'The folder has no default document, and browsing it is off.',
  '403.16': 'The client certificate is not trusted.',
  '403.17': 'The client certificate is out of date.',
  '403.18': 'The URL belongs to another application pool.',
  '403.501': 'Dynamic IP restrictions: too many requests at once from this client.',
  '403.502': 'Dynamic IP restrictions: too many requests in a short time from this client.',
  '403.503': "The client's address is on the deny list.",
  404: 'Nothing exists at this address.',
  '404.1': 'No site answers on this port.',
  '404.2': 'The ISAPI or CGI program is not on the allowed list.',
  '404.3': 'The file type has no MIME type or handler, so IIS will not serve it.',
  '404.4': 'No handler is set up for this kind of request.',
  '404.5': 'Request filtering blocked a sequence in the URL.',
  '404.6': 'Request filtering blocked this HTTP method.',
  '404.7': 'Request filtering blocked this file extension.',
  '404.8': 'Request filtering hides this folder or file.',
  '404.9': 'The file is marked hidden.',
  '404.10': 'Request filtering found a header too long.',
  '404.11': 'Request filtering blocked a URL that is escaped twice.',
  '404.12': 'Request filtering blocked non-ASCII characters in the URL.',
  '404.13': 'The upload is larger than maxAllowedContentLength.',
  '404.14': 'The URL is longer than maxUrl.',
  '404.15': 'The query string is longer than maxQueryString.',
  '404.17': 'A script went to the static file handler: its real handler is missing or does not match the pool.',
  '404.18': 'Request filtering blocked a sequence in the query string.',
  '404.19': 'A request filtering rule blocked it.',
  405: 'The handler does not accept this HTTP method. For PUT and DELETE, WebDAV is a common cause.',
  406: 'The server has no form of this that the client accepts.',
  408: 'The client took too long to send its request.',
  409: "The request conflicts with the resource's present state.",
  410: 'This was removed for good.',
  411: 'The request has no Content-Length.',
  412: 'A condition in the request did not hold.',
  413: 'The request body is larger than the server allows.',
  414: 'The URL is too long.',
  415: "The server does not accept the body's content type.",
  416: 'The byte range lies outside the file.',
  422: 'The application understood the request and rejected its content.',
  429: 'The client is being rate-limited.',
  431: 'The request headers are too large, often through cookies or a Kerberos ticket.',
  499: 'The client closed the connection before the answer was ready.',
  500: 'The application or a module failed. Its own log or the event log has the exception.',
  '500.11': 'The application was shutting down.',
  '500.12': 'The application was restarting.',
  '500.13': 'The server was too busy.',
  '500.19': 'web.config or applicationHost.config is invalid, locked or unreadable.',
  '500.21': 'A handler names a module that is not installed.',
  '500.22': 'web.config has httpModules, which Integrated mode does not use.',
  '500.23': 'web.config has httpHandlers, which Integrated mode does not use.',
  '500.24': 'web.config has impersonation settings that do not suit Integrated mode.',
  '500.30': 'The ASP.NET Core application failed while starting.',
  '500.31': 'The .NET runtime that the application needs was not found.',
  '500.32': "The application's bitness does not match the pool's.",
  '500.34': 'In-process and out-of-process applications share a pool.',
  '500.35': 'Several in-process applications share a pool.',
  '500.37': 'The ASP.NET Core application did not start in time.',
  '500.50': 'A URL Rewrite rule failed on the way in.',
  '500.52': 'A URL Rewrite rule failed on the way out, often on a compressed response.',
  '500.100': 'A classic ASP page failed. The query field has the line and the message.',
  '500.121': "The request outlasted App Service's limit of 230 seconds.",
  501: 'The server does not support this request.',
  502: 'The server behind this one answered badly or not at all.',
  '502.1': 'The CGI program timed out.',
  '502.2': 'The CGI program gave an invalid answer.',
  '502.3': 'The back end timed out or could not be reached.',
  '502.4': 'No server in the farm was available.',
  '502.5': 'The ASP.NET Core process failed to start.',
  503: 'The service is unavailable: the application pool is stopped, starting or overloaded.',
  '503.2': 'The limit on concurrent requests was reached.',
  '503.3': "ASP.NET's request queue is full.",
  '503.4': "FastCGI's request queue is full.",
  504: 'The server behind this one took too long.',
  505: 'The server does not support this HTTP version.',
};

const CLASSES = ['', 'An interim answer.', STATUS[200], STATUS[302], 'The request was refused.', 'The server failed.'];

const WIN32 = new Map(
  Object.entries({
    0: 'no error.',
    1: 'the handler does not support this operation.',
    2: 'the file was not found.',
    3: 'a folder in the path was not found.',
    5: 'access was denied.',
    8: 'there was not enough memory.',
    13: 'the data is invalid, often malformed configuration.',
    22: 'the connection was already gone when IIS sent.',
    32: 'another process has the file open.',
    33: 'a file or a configuration section is locked.',
    50: 'the request is not supported.',
    53: 'the network path was not found.',
    64: 'the connection was lost, usually because the client went away.',
    87: 'a parameter is invalid.',
    121: 'the client stopped acknowledging, and the connection timed out.',
    123: 'the path has characters that Windows does not allow.',
    126: "a module's DLL was not found.",
    183: 'an entry already exists, often a duplicate in web.config.',
    193: "a DLL's bitness does not match the pool's.",
    258: 'a wait timed out.',
    995: 'the transfer was aborted, usually because the client went away.',
    1229: 'the connection no longer existed.',
    1236: 'the server aborted the connection, often for a client that was too slow.',
    1326: 'the user name or password is wrong.',
    1330: 'the password has expired.',
    1331: 'the account is disabled.',
    1909: 'the account is locked out.',
    12002: 'the back end timed out.',
    12029: 'the back end could not be reached.',
    12030: 'the back end dropped the connection.',
    2148074248: 'the sign-in token is invalid.',
    2148074252: 'the sign-in was refused.',
    2148074254: 'no credentials yet, which is a normal step of NTLM.',
    2148074257: 'no domain controller could be reached.',
    3221225477: 'the process crashed with an access violation.',
    3221225781: 'a DLL that the program needs is missing.',
  }),
);

const REASONS = new Map(
  Object.entries({
    appoffline: 'The application pool was taken offline after repeated failures.',
    apppooltimer: 'The application pool was too busy to take the request.',
    appshutdown: 'The application was shut down by policy.',
    badrequest: 'HTTP.sys could not parse the request.',
    client_reset: 'The client reset the connection before a worker process got the request.',
    connection_abandoned_by_apppool: 'The worker process crashed or let go of the request.',
    connection_abandoned_by_reqqueue: 'The worker process crashed or let go of the request.',
    connection_dropped: 'The client went away before the response was logged.',
    connection_dropped_list_full: 'Too many dropped connections to log each one.',
    connlimit: "The site's connection limit was reached.",
    connections_refused: 'The kernel was too short of memory to accept connections.',
    disabled: 'An administrator stopped the application pool.',
    entitytoolarge: 'The request body is larger than allowed.',
    fieldlength: 'A header is longer than MaxFieldLength, often through cookies or a Kerberos ticket.',
    forbidden: 'The request holds a forbidden sequence.',
    header: 'A header could not be parsed.',
    hostname: 'The Host header is invalid, or no site is bound to it.',
    internal: 'HTTP.sys had an internal error.',
    'invalid_cr/lf': 'The request has an illegal line break.',
    lengthrequired: 'The request has no Content-Length.',
    'n/a': 'The service was unavailable through an internal error, or nothing was listening for this URL.',
    'n/i': 'The request uses something that is not implemented, such as an unknown transfer encoding.',
    notfound: 'No site or listener is registered for this URL.',
    number: 'A number in the request could not be parsed.',
    precondition: 'A required precondition is missing.',
    queuefull: "The application pool's request queue is full.",
    request_cancelled: 'The request was cancelled, often for a client that went away or a pool that recycled.',
    requestlength: 'The request is longer than MaxRequestBytes.',
    timer_apppool: 'The request waited too long in the queue for a worker process.',
    timer_connectionidle: 'An idle keep-alive connection was closed. This is harmless.',
    timer_entitybody: 'The request body did not arrive in time.',
    timer_headerwait: 'The request headers did not arrive in time.',
    timer_minbytespersecond: 'The client received the response too slowly.',
    timer_reqqueue: 'The request waited too long in the queue for a worker process.',
    url: 'The URL could not be parsed.',
    url_length: 'The URL is longer than allowed.',
    verb: 'The HTTP method could not be parsed.',
    'version_n/s': 'The HTTP version is not supported.',
  }),
);

export function explainStatus(status: number | null, substatus: number | null): string {
  if (status === null) return 'No status was logged.';
  return (
    STATUS[`${status}.${substatus}`] ??
    STATUS[status] ??
    (CLASSES[Math.floor(status / 100)] || 'Not a standard status.')
  );
}

/** As words that go on from the code. */
const explainWin32 = (code: string): string | undefined => WIN32.get(code);

/** What a value of a field means, as a sentence, if the field holds codes. */
export function explainCode(field: string | undefined, value: string | null): string | undefined {
  if (value === null) return undefined;
  if (field === 'status') return explainStatus(Number(value), null);
  if (field === 'win32') return explainWin32(value)?.replace(/^./, (first) => first.toUpperCase());
  return field === 'reason' ? explainReason(value) : undefined;
}

export const explainReason = (reason: string | null): string | undefined => REASONS.get(reason?.toLowerCase() ?? '');

export interface Codes {
  status: number | null;
  substatus: number | null;
  win32: string | null;
  reason: string | null;
}

export function explainCodes({ status, substatus, win32, reason }: Codes): string {
  const windows = win32 && win32 !== '0' ? ` Win32 ${win32}: ${explainWin32(win32) ?? 'not a common code.'}` : '';
  return (explainReason(reason) ?? explainStatus(status, substatus)) + windows;
}
