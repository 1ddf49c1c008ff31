import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '@regdata/testing';
import { succeed } from '@regdata/tools/servers';
import { inject } from 'vitest';
import { parseAllDocuments } from 'yaml';

export const CHART = join(PROJECT_ROOT, 'deploy', 'helm', 'regdata');
export const SERVICES = [
  'text-ingest',
  'part-splitter',
  'metadata',
  'trainer',
  'classifier',
  'aggregator',
  'publisher',
] as const;
export type ServiceName = (typeof SERVICES)[number];

export interface Container {
  readonly name: string;
  readonly command: string[];
  readonly args: string[];
  readonly env: {
    name: string;
    value?: string;
    valueFrom?: { secretKeyRef: { name: string; key: string } };
  }[];
  readonly volumeMounts: { name: string; mountPath: string }[];
  readonly livenessProbe: { httpGet: { path: string } };
  readonly readinessProbe: { httpGet: { path: string } };
}

export interface PodSpec {
  readonly containers: [Container];
  readonly volumes: {
    name: string;
    projected?: { sources: { secret: { name: string; items: { key: string; path: string }[] } }[] };
  }[];
}

export interface Manifest {
  readonly kind: string;
  readonly spec: { readonly template: { readonly spec: PodSpec } };
}

/** By the Secret's name, then by key. */
export type Secrets = Readonly<Record<string, Readonly<Record<string, string | undefined>> | undefined>>;

export function scratchFile(extension: string, content: string): string {
  const file = join(inject('runFolder'), `${randomUUID()}.${extension}`);
  writeFileSync(file, content);
  return file;
}

/** `apis` are those that the cluster is said to have besides Kubernetes' own. */
export async function render(values: object, apis: readonly string[] = []): Promise<Manifest[]> {
  const text = await succeed(inject('helm'), [
    ...[
      'template',
      'regdata',
      CHART,
      '--namespace',
      'policy',
      '--values',
      scratchFile('json', JSON.stringify(values)),
    ],
    ...apis.flatMap((api) => ['--api-versions', api]),
  ]);
  return parseAllDocuments(text).flatMap((document) => (document.toJS() as Manifest | null) ?? []);
}

export function podOf(manifests: readonly Manifest[], service: ServiceName): PodSpec {
  const pods = manifests.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template.spec);
  return pods.find(({ containers }) => containers[0].name === service)!;
}

/** Fails as the kubelet would, where a reference leads nowhere. */
export function secretValue(secrets: Secrets, name: string, key: string): string {
  const value = secrets[name]?.[key];
  if (value === undefined) throw new Error(`The Secret ${name} has no ${key}`);
  return value;
}

export function environmentOf({ env }: Container, secrets: Secrets): Record<string, string> {
  return Object.fromEntries(
    env.map(({ name, value, valueFrom }) => [
      name,
      value ?? secretValue(secrets, valueFrom!.secretKeyRef.name, valueFrom!.secretKeyRef.key),
    ]),
  );
}
