/** Apart from the services themselves, so that `--help` does not load them. */
export const SERVICE_NAMES = [
  'text-ingest',
  'part-splitter',
  'metadata',
  'trainer',
  'classifier',
  'aggregator',
  'publisher',
] as const;

export type ServiceName = (typeof SERVICE_NAMES)[number];
