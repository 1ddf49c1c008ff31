import { decodeHTMLStrict } from 'entities';

const PAGE_MARKER = /\[\[Page [^\]]{1,20}\]\]/g;
const GRAPHIC = /\[GRAPHIC\] \[TIFF OMITTED\](?: +\S+)?|\[GRAPHIC(?:\(S\))? NOT AVAILABLE IN TIFF FORMAT\]/g;
/** Subscripts, superscripts and rules across the page. */
const STYLE_TAGS = /<\/?(?:INF|SUP|R\d\d)>/g;
const SYMBOL_TAGS = /<(?:bullet|radical|dagger|diamond|divide|square|box|[a-z]+(?:\/[a-z]+)?-[A-Za-z/-]+)>/g;

/** Bracketed names of signs. Those that are also plain words, such as `[not]` and `[sum]`, are left out. */
const SIGNS = new Set(
  `deg middot times plusmn sect para reg supreg copy trade bull dagger Dagger prime Prime le ge ne minus
   radic infin ballot cir squf squ rarr larr ap sim frac12 frac14 frac34 hairsp thnsp ensp emsp ndash mdash
   lsqb rsqb ldquo rdquo lsquo rsquo`.split(/\s+/),
);

/** Removes from a line of GPO's text what only stands for typesetting: page markers, graphics and codes. */
export function withoutTypesetting(line: string): string {
  if (!/[[<]/.test(line)) return line;
  return line
    .replace(PAGE_MARKER, '')
    .replace(GRAPHIC, '')
    .replace(STYLE_TAGS, '')
    .replace(/<greek-([A-Za-z])>/g, '$1')
    .replace(SYMBOL_TAGS, ' ')
    .replace(/\[([A-Za-z][A-Za-z\d]{1,7})\]/g, (code, name: string) => characterNamed(name) ?? code);
}

function characterNamed(name: string): string | undefined {
  const character = decodeHTMLStrict(`&${name};`);
  const known = !character.startsWith('&');
  if (SIGNS.has(name)) return known ? character : ' ';
  return known && /^[\p{Script=Latin}\p{Script=Greek}µ]$/u.test(character) ? character : undefined;
}

/**
 * Puts back the signs that GPO's text spells in ASCII and that would count as words: `Sec.` for §, and the
 * underscore for a dash or a ruled line. A `Sec.` with one space and no section number ("Sec. 701 of the
 * Act") is a word in print too, and an underscore in an address is real.
 */
export function restoreSigns(text: string): string {
  return text
    .replace(/\bSec\.\s+Sec\.(?=\s)/g, '§§')
    .replace(/\bSec(s?)\.(?= {2}|\s+\d+[A-Za-z]?(?:-\d+)?\.\d)/g, (_code, plural: string) =>
      plural ? '§§' : '§',
    )
    .replace(/_+/g, (rule: string, at: number, all: string) =>
      isInAddress(all, at) && rule === '_' ? rule : '—',
    );
}

function isInAddress(text: string, at: number): boolean {
  const before = text
    .slice(Math.max(0, at - 80), at)
    .split(/\s/)
    .pop()!;
  const after = text.slice(at, at + 80).split(/\s/, 1)[0]!;
  return /@|www\.|\/.*\/|\.(?:gov|org|com|html?|pdf)\b/.test(before + after);
}
