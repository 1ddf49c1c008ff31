export interface Schema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly $ref?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly additionalProperties?: Schema | boolean;
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
}

/**
 * Lists each field of a JSON Schema with its types and allowed values. Users rely on an input never requiring more, so
 * its required fields are one fact. They rely on an output never giving less, so each of its required fields is one.
 */
export function schemaFacts(
  path: string,
  schema: Schema,
  kind: 'input' | 'output',
  document: object,
): string[] {
  const within = (step: string, inner: Schema): string[] => schemaFacts(path + step, inner, kind, document);
  const { type = [], required = [], properties, items, additionalProperties: others, $ref } = schema;
  if ($ref) return within('', resolve($ref, document));
  const values = schema.enum ?? ('const' in schema ? [schema.const] : []);
  const branches = [schema.anyOf, schema.oneOf, schema.allOf].flatMap((some) => some ?? []);
  return [
    ...[type].flat().map((name) => `${path} is ${name}`),
    ...values.map((value) => `${path} can be ${JSON.stringify(value)}`),
    ...(kind === 'output' ? required.map((name) => `${path} always has ${name}`) : []),
    ...(kind === 'input' && properties ? [requirement(path, required)] : []),
    ...Object.entries(properties ?? {}).flatMap(([name, inner]) => within(`.${name}`, inner)),
    ...(items ? within('[]', items) : []),
    ...(typeof others === 'object' ? within('.*', others) : []),
    ...branches.flatMap((inner) => within('', inner)),
  ];
}

export function requirement(path: string, names: readonly string[]): string {
  return `${path} requires ${names.toSorted().join(', ') || 'nothing'}`;
}

function resolve(reference: string, document: object): Schema {
  return reference
    .split('/')
    .slice(1)
    .reduce((node, key) => (node as Record<string, object>)[key]!, document);
}
