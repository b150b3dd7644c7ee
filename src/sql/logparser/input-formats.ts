// Log Parser's input formats: the fields of each, in the order of SELECT *.

/** A field has the W3C name after "=", if that is another. "*" is the fields of the log itself. */
export const INPUT_FORMATS = {
  IISW3C:
    'LogFilename LogRow date time c-ip cs-username s-sitename s-computername s-ip s-port cs-method cs-uri-stem cs-uri-query sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken cs-version cs-host cs(User-Agent) cs(Cookie) cs(Referer) s-event s-process-type s-user-time s-kernel-time s-page-faults s-total-procs s-active-procs s-stopped-procs',
  HTTPERR:
    'LogFilename LogRow date time s-computername c-ip c-port s-ip s-port cs-version cs-method cs-uri cs(User-Agent) cs(Cookie) cs(Referer) cs-host sc-status sc-bytes cs-bytes time-taken s-siteid s-reason s-queuename',
  // It counts bytes as the client sees them.
  IIS: 'LogFilename LogRow UserIP=c-ip UserName=cs-username Date=date Time=time ServiceInstance=s-sitename HostName=s-computername ServerIP=s-ip TimeTaken=time-taken BytesSent=cs-bytes BytesReceived=sc-bytes StatusCode=sc-status Win32StatusCode=sc-win32-status RequestType=cs-method Target=cs-uri-stem Parameters=cs-uri-query',
  NCSA: 'LogFilename LogRow RemoteHostName=c-ip RemoteLogName=c-ident UserName=cs-username DateTime Request StatusCode=sc-status BytesSent=sc-bytes Referer=cs(Referer) User-Agent=cs(User-Agent) Cookie=cs(Cookie)',
  W3C: 'LogFilename RowNumber=LogRow *',
  CSV: 'Filename=LogFilename RowNumber=LogRow *',
  TSV: 'Filename=LogFilename RowNumber=LogRow *',
};

export type InputFormat = keyof typeof INPUT_FORMATS;

export const INTEGER_FIELDS =
  's-port c-port sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken s-siteid s-page-faults s-total-procs s-active-procs s-stopped-procs'.split(
    ' ',
  );
export const REAL_FIELDS = ['s-user-time', 's-kernel-time'];

const BY_DIALECT: Record<string, InputFormat | undefined> = {
  HTTPERR: 'HTTPERR',
  'IIS comma format': 'IIS',
  NCSA: 'NCSA',
  nginx: 'NCSA',
  Apache: 'NCSA',
  Traefik: 'NCSA',
  W3C: 'W3C',
};

/** Most saved queries are for IISW3C, so any log that Log Parser does not know is offered as that. */
export function guessFormat(dialects: (string | undefined)[]): InputFormat {
  const formats = new Set(dialects.flatMap((dialect) => (dialect ? [BY_DIALECT[dialect]] : [])));
  return (formats.size === 1 && [...formats][0]) || 'IISW3C';
}
