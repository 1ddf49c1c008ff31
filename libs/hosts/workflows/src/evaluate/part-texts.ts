import { fileNameClues, identifyVolume, readVolume } from '@regdata/cfr';
import { InputError, partKey } from '@regdata/domain';
import { type InputFile, withLocation } from '@regdata/input-files';
import { readersOf } from '@regdata/repositories';
import { PackReader, readEmbeddedStore } from '@regdata/storage';
import type { LabelledPart } from '@regdata/taxonomy';

/** The text of each row's part. Rows whose part was not found are absent. */
export type PartTexts = Map<LabelledPart, string>;

interface Piece {
  readonly file: string;
  readonly year: number;
  readonly volume: number;
  readonly opening: string;
  readonly text: string;
}

/** A volume's file name without its folder or `.gz`, because a list may name it with or without them. */
function volumeName(path: string): string {
  return path.replace(/^.*[/\\]|\.gz$/g, '');
}

/**
 * Finds each row's text. A row that names a volume gets only what that volume prints; any other gets the whole part.
 */
export async function partsInVolumes(
  rows: readonly LabelledPart[],
  files: readonly InputFile[],
): Promise<PartTexts> {
  const pieces = new Map(rows.map((row) => [partKey(row), [] as Piece[]]));
  for (const file of files) {
    const name = volumeName(file.name);
    const candidates = rows.filter((row) => row.file === null || volumeName(row.file) === name);
    if (candidates.length === 0) continue;
    await withLocation(file.location, async () => {
      const identity = await identifyVolume(file.open(), file.name);
      const { title, year, volume } = identity;
      if (!candidates.some((row) => row.title === title)) return;
      for await (const found of readVolume(file.open(), identity)) {
        if (found.kind !== 'part') continue;
        pieces
          .get(partKey({ title, part: found.part }))
          ?.push({ file: name, year, volume: volume ?? 0, opening: found.opening, text: found.text });
      }
    });
  }
  const texts: PartTexts = new Map();
  for (const row of rows) {
    const text = joinPieces(row, pieces.get(partKey(row))!);
    if (text !== null) texts.set(row, text);
  }
  return texts;
}

function joinPieces({ file, year }: LabelledPart, all: readonly Piece[]): string | null {
  const named = all.filter((piece) => file === null || piece.file === volumeName(file));
  const edition = year ?? Math.max(...named.map((piece) => piece.year));
  const inOrder = named.filter((piece) => piece.year === edition).sort((a, b) => a.volume - b.volume);
  // A volume that was supplied twice counts once.
  const distinct = new Map(inOrder.map(({ opening, text }) => [opening, text]));
  return distinct.size > 0 ? [...distinct.values()].join('\n') : null;
}

/**
 * Reads each row's part from the row's year, or else the year of the volume that it names, or else the latest year
 * that has the part.
 */
export async function partsInStore(rows: readonly LabelledPart[], folder: string): Promise<PartTexts> {
  const store = await readEmbeddedStore(folder).catch((error: unknown) => {
    throw error instanceof InputError
      ? new InputError(`${error.message}\nPass --cfr with the volumes that have the labelled parts.`)
      : error;
  });
  try {
    const { publications, assemblies } = readersOf(store.results);
    const packs = new PackReader(store.blobs);
    const texts: PartTexts = new Map();
    for (const { year, editionId } of (await publications.list()).toReversed()) {
      const wanted = rows.filter(
        (row) => !texts.has(row) && (row.year ?? fileNameClues(row.file ?? '').year ?? year) === year,
      );
      if (wanted.length === 0) continue;
      const parts = new Map(
        (await assemblies.partsOfEdition(editionId)).map((part) => [partKey(part), part]),
      );
      for (const row of wanted) {
        const part = parts.get(partKey(row));
        if (part) texts.set(row, (await packs.read(part.segments)).toString());
      }
    }
    return texts;
  } finally {
    store.close();
  }
}
