import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TRADES } from '@regdata/sample';

/** Writes invented documents to `memos`, and their `labels.csv`, as docs/recipes.md describes them. */
export function writeMemos(folder: string): void {
  const duties = (trade: number): readonly string[] => TRADES[trade]!.duties;
  const memos: [path: string, label: string, text: string][] = [
    ['2020/ovens.txt', 'food', duties(0).join(' ')],
    ['2020/harbours.txt', 'food; transport', [...duties(1), ...duties(3)].join(' ')],
    ['2021/stationery.txt', '', 'Order more paper clips.'],
  ];
  for (const [trade, label] of ['food', 'food', '', 'transport'].entries()) {
    for (let serial = 0; serial < 9; serial++) {
      const text = [
        `Memo ${trade}-${serial}.`,
        ...duties(trade).filter((_duty, at) => (serial + at) % 3 !== 0),
      ].join(' ');
      const isPage = serial % 2 === 1;
      memos.push([
        `2021/memo-${trade}-${serial}.${isPage ? 'html' : 'txt'}`,
        label,
        isPage ? `<p>${text}</p>` : text,
      ]);
    }
  }
  for (const [path, , text] of memos) {
    mkdirSync(dirname(join(folder, 'memos', path)), { recursive: true });
    writeFileSync(join(folder, 'memos', path), text);
  }
  writeFileSync(
    join(folder, 'labels.csv'),
    `file,label\n${memos.map(([path, label]) => `${path},${label}\n`).join('')}`,
  );
}
