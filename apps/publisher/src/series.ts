import { Inject, Injectable } from '@nestjs/common';
import type { Training } from '@regdata/dataset';
import {
  type Edition,
  InputError,
  type Publication,
  type PublishedFile,
  type UnreadFile,
  blobKeys,
} from '@regdata/domain';
import { type BlobContent, BlobStore, ResultStore, ecfrOf } from '@regdata/storage';
import { type Dataset, type DatasetContents, type PublishedFiles, joinYears } from './join-years.js';

/** Reads what has been published. */
@Injectable()
export class Series implements PublishedFiles {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
  ) {}

  /** `editions` were sealed together, and are in order of year. */
  async datasetOf(editions: readonly Edition[], unread: readonly UnreadFile[]): Promise<Dataset> {
    return joinYears(await this.contentsOf(editions), unread, this);
  }

  async contentsOf(editions: readonly Edition[]): Promise<DatasetContents> {
    const publications = await this.results.findMany(
      'publications',
      editions.map(({ year }) => String(year)),
    );
    const years = editions.map((edition, at) => {
      const publication = publications[at];
      if (publication?.editionId !== edition.id)
        throw new InputError(`This edition of ${edition.year} is not the one that is published.`);
      return { edition, publication };
    });
    return this.contentsOfPublished(years);
  }

  /** The years share a model and an OMB list. They need not be current. */
  async contentsOfPublished(years: DatasetContents['years']): Promise<DatasetContents> {
    const editions = years.map(({ edition }) => edition);
    const { modelId, ombId } = editions[0]!;
    const aggregates = await this.results.getMany(
      'aggregates',
      editions.map(({ id }) => id),
    );
    return {
      years,
      training: modelId === null ? null : await this.trainingOf(modelId),
      omb: ombId === null ? null : (await this.results.get('ombLists', ombId)).source,
      ecfr: (await ecfrOf(this.results, editions)).map(({ source }) => source),
      coverage: aggregates.flatMap(({ coverage }) => coverage),
    };
  }

  async trainingOf(modelId: string): Promise<Training> {
    const result = await this.results.get('trainingResults', modelId);
    if (!result.model) throw new InputError(`Model ${modelId} was not trained.`);
    return { ...result, request: await this.results.get('trainingRequests', modelId) };
  }

  yearFile(_publication: Publication, { key }: PublishedFile, offset: number): BlobContent {
    return this.blobs.read(key, { offset });
  }

  modelFile(modelId: string): BlobContent {
    return this.blobs.read(blobKeys.model(modelId));
  }

  modelReport(modelId: string): BlobContent {
    return this.blobs.read(blobKeys.modelReport(modelId));
  }
}
