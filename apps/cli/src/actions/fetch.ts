import { plural } from '@regdata/wording';
import { type FetchOptions, fetchSources } from '@regdata/workflows';
import { TERMINAL } from '../context.js';

export async function runFetch(options: FetchOptions): Promise<void> {
  const { folders, lists } = await fetchSources(options, TERMINAL);
  console.log(
    [...folders.map(({ path, files }) => `${path}: ${plural(files, 'file')}`), ...lists].join('\n'),
  );
}
