import {
  type Edition,
  METHOD_VERSION,
  type ModelSummary,
  type Publication,
  RESTRICTION_TERMS,
  type Source,
  type TrainingRequest,
} from '@regdata/domain';
import type { Table } from './tables.js';

export const DATA_PACKAGE_PATH = 'datapackage.json';
const DATASET_FORMAT_VERSION = 1;

export interface WrittenTable {
  readonly table: Table;
  readonly bytes: number;
  readonly sha256: string;
}

export interface Provenance {
  readonly years: readonly { readonly edition: Edition; readonly publication: Publication }[];
  readonly training: { readonly request: TrainingRequest; readonly model: ModelSummary } | null;
  readonly omb: Source | null;
}

/** A Frictionless Data Package. It holds no clock time and no folder, so equal inputs give equal bytes. */
export function dataPackage(tables: readonly WrittenTable[], { years, training, omb }: Provenance): string {
  const descriptor = {
    profile: 'tabular-data-package',
    name: 'regdata',
    title: 'Words, restrictions and industry relevance of the US Code of Federal Regulations',
    resources: tables.map(resource),
    regdata: {
      formatVersion: DATASET_FORMAT_VERSION,
      methodVersion: METHOD_VERSION,
      settings: { unit: 'part', terms: RESTRICTION_TERMS },
      years: years.map(({ publication: { year, revision, complete, totals } }) => ({
        year,
        revision,
        complete,
        ...totals,
      })),
      naics: training && {
        vintage: training.request.taxonomy.vintage,
        packaged: training.request.taxonomySource === null,
      },
      model: training && {
        id: training.request.modelId,
        hash: `sha256:${training.model.checksum}`,
        settings: training.request.settings,
        rules: training.model.labelling,
        bigrams: training.model.bigrams,
        industries: training.model.industries.length,
        filtered: false,
      },
      inputs: {
        cfr: years.flatMap(({ edition }) =>
          edition.volumes.map(({ source, year, title, volume, format }) => ({
            ...input(source),
            year,
            title,
            volume,
            format,
          })),
        ),
        rules: training?.request.rules.map(input) ?? [],
        naics: training?.request.taxonomySource ? input(training.request.taxonomySource) : null,
        omb: omb && input(omb),
      },
    },
  };
  return `${JSON.stringify(descriptor, null, 2)}\n`;
}

function input({ name, bytes, id }: Source): { name: string; bytes: number; hash: string } {
  return { name, bytes, hash: `sha256:${id}` };
}

function resource({ table: { path, description, ...schema }, bytes, sha256 }: WrittenTable): object {
  return {
    profile: 'tabular-data-resource',
    name: path.replace(/^.*\/|\.csv$/g, ''),
    path,
    description,
    format: 'csv',
    mediatype: 'text/csv',
    encoding: 'utf-8',
    dialect: { delimiter: ',', lineTerminator: '\n' },
    bytes,
    hash: `sha256:${sha256}`,
    schema,
  };
}
