/** Keys in the blob store. They are prefixed and URL-safe, because S3 listings alter other keys. */
export const blobKeys = {
  source: (sourceId: string): string => `sources/sha256-${sourceId}`,
  pack: (packId: string): string => `packs/sha256-${packId}`,
  scannedPage: (sourceId: string, page: number): string => `pages/sha256-${sourceId}/page-${page + 1}.json`,
  /** A page as its PDF's own text gives it. */
  typesetPage: (sourceId: string, page: number): string => `pages/sha256-${sourceId}/text-${page + 1}.json`,
  model: (modelId: string): string => `models/model-${modelId}.jsonl.gz`,
  /** A model as a classifier holds it. Without them it takes longer to load, and nothing is lost. */
  modelTables: (modelId: string): string => `models/tables-${modelId}.bin`,
  modelReport: (modelId: string): string => `models/report-${modelId}.html`,
  /** What trainers share while a model is trained. Nothing reads it afterwards. */
  trainingFile: (modelId: string, name: string): string => `trainings/model-${modelId}/${name}`,
  industrySums: (revision: string): string => `indexes/revision-${revision}/sums.f64`,
  relevanceMatrix: (revision: string): string => `indexes/revision-${revision}/relevance.u32`,
  datasetFile: (year: number, revision: string, name: string): string =>
    `datasets/year-${year}/revision-${revision}/${name}`,
};
