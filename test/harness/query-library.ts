const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** A library as Log Parser Studio saves it. */
export function libraryXml(...queries: Record<string, string>[]) {
  const elements = queries.map((query) =>
    Object.entries({ LogType: 'IISW3CLOG', IsFavorite: 'false', ...query })
      .map(([tag, text]) => `    <${tag}>${escaped(text)}</${tag}>\r\n`)
      .join(''),
  );
  return `<?xml version="1.0" encoding="utf-8"?>
<ArrayOfLPQuery xmlns:xsd="http://www.w3.org/2001/XMLSchema">
${elements.map((element) => `  <LPQuery>\r\n${element}  </LPQuery>\r\n`).join('')}</ArrayOfLPQuery>`;
}
