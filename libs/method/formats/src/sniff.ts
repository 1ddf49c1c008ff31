/** The root element of XML or HTML, given the start of a file. */
export function rootElement(head: string): string | null {
  const content = head.replace(/<\?[^>]*>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^\]]*\])?\s*>/gi, '');
  return /^\s*<([A-Za-z][\w:.-]*)/.exec(content)?.[1] ?? null;
}

/** Says what a file that we cannot use seems to be, given its start. */
export function describeContent(head: string): string {
  if (head.trim() === '') return 'it is empty';
  if (head.startsWith('%PDF')) return 'it is a PDF';
  if (/^PK[^]{0,200}\[Content_Types\]/.test(head) || head.startsWith('ÐÏà¡±'))
    return 'it is an Office document';
  if (head.startsWith('PK')) return 'it is a zip archive';
  if (/^(‰PNG|ÿØÿ|II\*|MM\*|GIF8)/.test(head)) return 'it is an image';
  const root = rootElement(head);
  if (root?.toLowerCase() === 'html') return 'it is some other web page';
  return root ? `it is XML with the root <${root}>` : `it begins ${JSON.stringify(head.trim().slice(0, 40))}`;
}
