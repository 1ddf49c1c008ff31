import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { identifyVolume, missingVolumes } from '@regdata/cfr';
import { LAST_EDITION_YEAR, type VolumeFormat, type VolumeIdentity, outcomeOf } from '@regdata/domain';
import { sizeOf } from '@regdata/download';
import { describeContent, readTable, readText } from '@regdata/formats';
import { readWorkbook } from '@regdata/workbook';

type Check = (path: string) => Promise<string | null>;

/** How much of a file's end is read. It covers the longest comment that can follow a zip's last record. */
const TAIL_BYTES = 70_000;
const ENDINGS = /<\/(?:CFRDOC|ECFR|DLPSTEXTCLASS|DIV1|html|pre)>\s*(?:<[?!][^>]*>\s*)*$/i;

async function tailOf(path: string): Promise<string> {
  const start = Math.max((await sizeOf(path))! - TAIL_BYTES, 0);
  return (await buffer(createReadStream(path, { start }))).toString('latin1');
}

/**
 * Checks that a file is a complete CFR volume of this title and format. It looks for the closing tag, because a
 * response that ends by closing its connection has no length to check.
 */
export function isVolume(format: VolumeFormat, title: number): Check {
  return async (path) => {
    // No file name is passed, so that the volume is identified by its content alone.
    const outcome = await outcomeOf(() => identifyVolume(createReadStream(path), '', LAST_EDITION_YEAR));
    if (outcome.cause !== undefined) return outcome.cause.replace(/;.*/, '');
    if (outcome.value.format !== format || outcome.value.title !== title)
      return `it is ${outcome.value.format} of title ${outcome.value.title}`;
    return ENDINGS.test((await tailOf(path)).slice(-2000)) ? null : 'it is cut short';
  };
}

/** Whether an XML volume has no rules. Some early ones have only a cover and finding aids. */
export async function isHollow(path: string): Promise<boolean> {
  if (!path.endsWith('.xml')) return false;
  let text = '';
  for await (const chunk of createReadStream(path, 'latin1') as AsyncIterable<string>) {
    text = text.slice(-20) + chunk;
    const first = /<(SECTION|APPENDIX|PART|BMTR)>/.exec(text)?.[1];
    if (first) return first === 'BMTR';
  }
  return true;
}

/** Whether the volumes make up a whole title: no number is skipped, and the last cover says "to End". */
export async function isWholeTitle(paths: readonly string[], title: number): Promise<boolean> {
  const volumes: VolumeIdentity[] = [];
  for (const path of paths) {
    const outcome = await outcomeOf(() => identifyVolume(createReadStream(path), basename(path)));
    if (outcome.cause !== undefined || (await isHollow(path))) return false;
    volumes.push(outcome.value);
  }
  return !missingVolumes({ volumes, unread: [] }, undefined).some((gap) => gap.title === title);
}

export async function isZip(path: string): Promise<string | null> {
  const head = await readText(createReadStream(path), 2000);
  if (!head.startsWith('PK')) return describeContent(head);
  return (await tailOf(path)).includes('PK\x05\x06') ? null : 'it is cut short';
}

export function isListFor(parse: (text: string) => unknown): Check {
  return async (path) =>
    (await outcomeOf(async () => parse(await readTable(createReadStream(path), readWorkbook)))).cause ?? null;
}
