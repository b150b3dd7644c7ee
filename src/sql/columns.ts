// The types that a source's fields have in SQL.

export const KNOWN_TYPES = new Map(
  Object.entries({
    DATE: 'date date_utc date_local',
    TIME: 'time time_utc time_local',
    INTEGER: 'sc_status sc_substatus s_port c_port',
    BIGINT: 'sc_win32_status sc_bytes cs_bytes',
    DOUBLE: 'time_taken timetakenms',
    VARCHAR:
      's_sitename s_computername s_ip c_ip cs_method cs_uri cs_uri_stem cs_uri_query cs_username cs_version cs_host cs_user_agent cs_cookie cs_referer',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type])),
);

/** Undefined for a field whose type has to be told from its values. */
export const knownType = (name: string): string | undefined => KNOWN_TYPES.get(name);

/** Spellings that lose nothing as numbers: 007 and a 20-digit id stay text. */
export const NUMBER_PATTERNS = { BIGINT: '0|-?[1-9]\\d{0,17}', DOUBLE: '-?(0|[1-9]\\d{0,8})(\\.\\d{1,7})?' };

/** A column that sorts requests as they stand in the logs. */
export const LOG_ORDER = 'log order';
