import { type AgencyIndex, sha256 } from '@regdata/domain';
import { type BlockHandler, type Utf8Text, joinLines } from '@regdata/formats';
import { LRUCache } from 'lru-cache';
import { AgencyIndexBuilder } from '../agencies/agency-index.js';

/** The blocks of a finding aid, and the element of each. */
interface Aid {
  readonly texts: (string | Utf8Text)[];
  readonly elements: string[];
}

/**
 * A cache of parsed indexes. All volumes of a quarter print the same finding aids, so a thread parses them only once.
 */
const indexesByAids = new LRUCache<string, { index: AgencyIndex | null }>({ max: 16 });

/** Reads the two agency finding aids from the back matter of annual XML. */
export class XmlAgencyIndex implements BlockHandler {
  private readonly aids = { TOCTAC: newAid(), ALPHLIST: newAid() };
  private aid: Aid | null = null;

  get isInAid(): boolean {
    return this.aid !== null;
  }

  open(element: string): void {
    this.aid = this.aidOf(element) ?? this.aid;
  }

  close(element: string): void {
    if (this.aidOf(element) === this.aid) this.aid = null;
  }

  block(text: string | Utf8Text, element: string): void {
    this.aid?.texts.push(text);
    this.aid?.elements.push(element);
  }

  /** Builds the index. It is cached, so volumes with equal finding aids may share one object. */
  build(): AgencyIndex | null {
    const { TOCTAC: table, ALPHLIST: list } = this.aids;
    const key = [table, list]
      .map(({ texts, elements }) => sha256(joinLines([elements.join(), ...texts])))
      .join();
    const { index } = indexesByAids.get(key) ?? { index: indexOf(table, list) };
    indexesByAids.set(key, { index });
    return index;
  }

  private aidOf(element: string): Aid | undefined {
    return element === 'TOCTAC' || element === 'ALPHLIST' ? this.aids[element] : undefined;
  }
}

function newAid(): Aid {
  return { texts: [], elements: [] };
}

function indexOf(table: Aid, list: Aid): AgencyIndex | null {
  const index = new AgencyIndexBuilder();
  let chapter = '';
  for (const [at, element] of table.elements.entries()) {
    const text = String(table.texts[at]);
    if (element === 'CHAPNO') chapter = text;
    else if (element === 'SUBJECT') index.addChapter(chapter, text);
    else index.addTableHeading(text);
  }
  let listed = { name: '', isNested: false };
  for (const [at, element] of list.elements.entries()) {
    const text = String(list.texts[at]);
    if (element === 'AGENCY') index.startAgency(text);
    if (element === 'CFRID' && listed.isNested) index.addNested(listed.name, text);
    else listed = { name: text, isNested: element === 'SUBAGCY' };
  }
  return index.build();
}
