import { NestFactory } from '@nestjs/core';
import { InputError, ParameterError } from '@regdata/domain';
import { changesQuery, sentencesQuery } from '@regdata/query';
import { DatasetReader, PartReader, ReadersModule } from '@regdata/read-api/readers';
import { type Diff, type DiffRequest, diffParameters } from '@regdata/workflows';
import { storeModule } from './store-module.js';

export async function diffInStore(folder: string, request: DiffRequest): Promise<Diff> {
  const { title, part } = request;
  const parameters = diffParameters(request);
  const { root, close } = await storeModule(folder, ReadersModule);
  try {
    const app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
    const { revision, summary, rows } = await (part === undefined
      ? app.get(DatasetReader).changes(changesQuery.parse(parameters))
      : app.get(PartReader).changes({ title: title!, part }, sentencesQuery.parse(parameters)));
    return { revision, ...summary, rows: rows.slice(0, rows.total) } as Diff;
  } catch (error) {
    throw error instanceof ParameterError ? new InputError(`${folder}: ${error.message}`) : error;
  } finally {
    await close();
  }
}
