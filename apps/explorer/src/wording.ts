import type { Catalog } from '@regdata/query';
import { allGiven, given } from './address.js';
import { measureShown } from './api.js';

/** Formats a number. Estimates by industry are fractional, so small ones get decimals instead of showing as 0. */
export function amount(value: number): string {
  const digits = Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 1 ? 1 : 2;
  return value
    .toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace('-', '−');
}

export function signed(value: number): string {
  return `${value > 0 ? '+' : ''}${amount(value)}`;
}

export function plural(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function measureName(): string {
  return measureShown() === 'words' ? 'Words' : 'Restrictions';
}

export function citation({ title, part }: { title: number | string; part: string }): string {
  return `${title} CFR ${part}`;
}

export function citationGiven(): string {
  return citation({ title: given('title') ?? '', part: given('part') ?? '' });
}

export function agencyName(agency: string): string {
  return agency || 'No agency found';
}

export function departmentName(department: string): string {
  return department || 'Independent agencies';
}

export function industryName({ industries }: Catalog, code: string): string {
  const industry = industries.find(({ naics_code }) => naics_code === code);
  return industry ? `${industry.naics_description} (${code})` : code;
}

/** Describes in words the industries, agencies, departments and titles that the URL selects. */
export function scopeName(catalog: Catalog): string {
  const names = [
    ...allGiven('industry').map((code) => industryName(catalog, code)),
    ...allGiven('agency').map(agencyName),
    ...allGiven('department').map(departmentName),
    ...allGiven('title').map((title) => `Title ${title}`),
  ];
  return names.join(' · ') || 'All regulation';
}

/** Turns "PART 101—FOOD LABELING" into "FOOD LABELING". The capitals are kept, because a word may be an acronym. */
export function subjectOf(heading = ''): string {
  return /^PARTS?\s*\S+?\s*(?:—|--)\s*(.+)/i.exec(heading)?.[1] ?? '';
}
