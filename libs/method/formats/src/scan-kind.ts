export type ScanKind = 'pdf' | 'tiff' | 'image' | 'page-list';

/** Detects the kind of scan from a file's first bytes. It returns `null` if the file is not a scan. */
export function scanKindOf(head: Uint8Array): ScanKind | null {
  const text = Buffer.from(head.subarray(0, 64)).toString('latin1');
  if (text.startsWith('%PDF-')) return 'pdf';
  if (text.startsWith('II*\0') || text.startsWith('MM\0*')) return 'tiff';
  if (text.startsWith('\x89PNG\r\n\x1a\n') || text.startsWith('\xff\xd8\xff')) return 'image';
  return /^\s*\{\s*"format"\s*:\s*"regdata-pages"/.test(text) ? 'page-list' : null;
}
