import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { identifyVolume, readVolume } from '@regdata/cfr';
import { DEFAULT_TRAINING_SETTINGS, sha256 } from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import { distinctLabelSets } from '@regdata/learning';
import {
  EVERYDAY_NAMES,
  NameMatcher,
  parseNaicsList,
  positivesByIndustry,
  selectTrainers,
} from '@regdata/taxonomy';
import { readShared, sharedPath } from '@regdata/testing';

export interface Corpus {
  readonly texts: readonly string[];
  readonly labelSets: readonly (readonly number[])[];
}

const SECTIONS_PER_CHAPTER = { least: 110, most: 200 };
const SHORTEST_SECTION = 300;

function filesIn(folder: string): string[] {
  const paths = readdirSync(sharedPath(folder), { recursive: true, encoding: 'utf8' });
  return paths
    .filter((path) => path.endsWith('.gz'))
    .sort()
    .map((path) => join(sharedPath(folder), path));
}

/** Sections of the 2019 volumes, spread evenly over each chapter, and labelled by it. */
export async function sectionsByChapter(): Promise<Corpus> {
  const chapters = new Map<string, string[]>();
  for (const path of filesIn('cfr/annual-xml/2019')) {
    const volume = await identifyVolume(createReadStream(path), path);
    for await (const found of readVolume(createReadStream(path), volume)) {
      if (found.kind !== 'part' || !found.division) continue;
      const chapter = `${volume.title} ${found.division.label}`;
      const sections = found.text.split(/^(?=(?:§ )?\d[\w-]*\.\d\S*$)/m).slice(1);
      chapters.set(chapter, [
        ...(chapters.get(chapter) ?? []),
        ...sections.filter((text) => text.length >= SHORTEST_SECTION),
      ]);
    }
  }
  const texts: string[] = [];
  const labelSets = [...chapters.values()]
    .filter((sections) => sections.length >= SECTIONS_PER_CHAPTER.least)
    .map((sections) => {
      const kept = Math.min(sections.length, SECTIONS_PER_CHAPTER.most);
      return Array.from(
        { length: kept },
        (_none, at) => texts.push(sections[Math.floor((at * sections.length) / kept)]!) - 1,
      );
    });
  return { texts, labelSets };
}

/** The shared rules that training would use, labelled with the two-digit industries of 2007. */
export async function rulesBySector(): Promise<Corpus> {
  const naics = parseNaicsList(readShared('reference/naics07.txt').toString());
  const matcher = new NameMatcher(naics, { blacklist: EVERYDAY_NAMES, labelByCodes: false });
  const rules = [];
  for (const path of filesIn('federal-register')) {
    for await (const rule of readRules(createReadStream(path)))
      rules.push({ ...rule, textId: sha256(rule.text), names: matcher.namesIn(rule.text) });
  }
  const { trainers } = selectTrainers(rules);
  const sectors = naics.industries.filter(({ level }) => level === 2);
  const { labelSets } = distinctLabelSets(
    sectors,
    positivesByIndustry(trainers, naics),
    trainers.length,
    DEFAULT_TRAINING_SETTINGS,
  );
  return { texts: trainers.map(({ text }) => text), labelSets };
}
