import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Taxonomy } from '@regdata/domain';
import type { Description } from '@regdata/learning';
import { parseNaicsList } from '@regdata/taxonomy';
import { publicPath, tableRows, tableText } from './shared-files.js';

export type Vintage = '2007' | '2022';

const LISTS = { 2007: 'reference/naics07.txt', 2022: 'reference/2-6 digit_2022_Codes.xlsx' };

export async function taxonomyOf(vintage: Vintage): Promise<Taxonomy> {
  return { ...parseNaicsList(await tableText(publicPath(LISTS[vintage]))), vintage };
}

export async function descriptionsOf(vintage: Vintage): Promise<Description[]> {
  const all = vintage === '2007' ? descriptionsOf2007() : await descriptionsOf2022();
  return all.filter(({ code }) => /^\d{6}$/.test(code)).sort((a, b) => Number(a.code) - Number(b.code));
}

function descriptionsOf2007(): Description[] {
  const json = gunzipSync(readFileSync(publicPath('industries/naics/codes-2007.json.gz'))).toString();
  const entries = JSON.parse(json) as Record<string, { description?: string[]; index?: string[] }>;
  return Object.entries(entries).map(([code, { description = [], index = [] }]) => ({
    code,
    prose: description.join(' '),
    indexEntries: index,
  }));
}

async function descriptionsOf2022(): Promise<Description[]> {
  const index = await tableRows(publicPath('industries/naics/2022_NAICS_Index_File.xlsx'));
  const rows = await tableRows(publicPath('industries/naics/2022_NAICS_Descriptions.xlsx'));
  return rows.map(([code = '', , description = '']) => ({
    code,
    // The cross-references say what the industry is not.
    prose: description.replace(/Cross-References.*/s, ''),
    indexEntries: index.flatMap(([own, entry = '']) => (own === code ? entry : [])),
  }));
}
