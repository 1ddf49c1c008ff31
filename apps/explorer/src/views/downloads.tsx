import type { Bundles } from '@regdata/query';
import type { VNode } from 'preact';
import { useAnswer, useCatalog } from '../api.js';
import { Heading } from '../components/heading.js';
import { Panel } from '../components/panel.js';
import { Loaded } from '../components/states.js';
import { plural } from '../wording.js';

export function Downloads(): VNode {
  const asked = useAnswer<Bundles>(`v1/bundles?revision=${useCatalog().revision}`);
  return (
    <>
      <Heading title="Download the data">
        Each link names a revision, and gives the same data for ever. For one series, use the CSV link beside
        any chart, or the <a href="docs">API</a>.
      </Heading>
      <Loaded asked={asked}>
        {(datasets) => (
          <>
            {datasets.length > 1 && (
              <p class="notice">
                These years were built with different models or settings, so they come as separate datasets.
              </p>
            )}
            {datasets.map((dataset) => (
              <Dataset key={dataset.revision} dataset={dataset} />
            ))}
          </>
        )}
      </Loaded>
    </>
  );
}

function Dataset({ dataset: { revision, years, bundles, files } }: { dataset: Bundles[number] }): VNode {
  const span = [...new Set([years[0], years.at(-1)])].join(' to ');
  return (
    <>
      <Panel
        title={`Bundles, ${span}`}
        subtitle={`${plural(years.length, 'edition')} at revision ${revision.slice(0, 12)}. Each has its coverage and a Frictionless descriptor.`}
      >
        <Files files={bundles} />
      </Panel>
      <Panel
        title={`Single files, ${span}`}
        subtitle="Read the columns part and naics_code as text. Parquet is far smaller for relevance."
      >
        <Files files={files} />
      </Panel>
    </>
  );
}

function Files({ files }: { files: Bundles[number]['files'] }): VNode {
  const stemOf = (name: string): string => name.replace(/\.\w+$/, '');
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">File</th>
          <th scope="col" class="number">
            Download
          </th>
        </tr>
      </thead>
      <tbody>
        {[...new Map(files.map(({ name, description }) => [stemOf(name), description]))].map(
          ([stem, description]) => (
            <tr key={stem}>
              <th scope="row">
                <code>{stem}</code>
                <span class="detail">{description}</span>
              </th>
              <td class="number formats">
                {files
                  .filter(({ name }) => stemOf(name) === stem)
                  .map(({ name, path }) => (
                    <a key={name} href={`.${path}`} download aria-label={name}>
                      {name.slice(stem.length + 1)}
                    </a>
                  ))}
              </td>
            </tr>
          ),
        )}
      </tbody>
    </table>
  );
}
