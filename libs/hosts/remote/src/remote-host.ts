import type { Addition, EditionDeclaration } from '@regdata/cfr';
import type { Training } from '@regdata/dataset';
import {
  type Edition,
  LIMITS,
  METHOD_VERSION,
  type Publication,
  type Status,
  type TrainingResult,
  type TrainingSize,
  type Volume,
  type VolumeStatus,
  volumeIdOf,
} from '@regdata/domain';
import { readText } from '@regdata/formats';
import type { SuppliedFile } from '@regdata/input-files';
import { type DatasetContents, type PublishedFiles, downloadPath, joinYears } from '@regdata/publications';
import type { Progress } from '@regdata/service-kit';
import { parseBlacklist } from '@regdata/taxonomy';
import type { ServerFacts, TrainingAnswer } from '@regdata/text-ingest/api';
import { type Host, SPLITTING_STEP, type ServerOptions, batchStep } from '@regdata/workflows';
import { ApiClient, ServerError } from './api-client.js';
import { Waiter } from './waiter.js';

/** The services of a cluster, through text-ingest's API. */
export async function connectHost(options: ServerOptions, progress: Progress): Promise<Host> {
  const api = new ApiClient(options);
  api.expectToken();
  const { maxUploadBytes, methodVersion } = await api.get<ServerFacts>('/v1/server');
  // The years are joined locally, and datapackage.json names this release's method, so the server's must match.
  if (methodVersion !== METHOD_VERSION)
    throw new ServerError(
      `${api.url}: the server uses method version ${methodVersion}, but this command uses ${METHOD_VERSION}; use the same release for both`,
    );
  const upload = <Answer>(
    route: string,
    file: SuppliedFile,
    query?: Record<string, string>,
  ): Promise<Answer> => api.upload(`/v1/${route}`, file, maxUploadBytes, query);
  const waits = new Waits(api, await Waiter.from(api), progress);
  const seal = async (route: string, request: EditionDeclaration | Addition): Promise<Edition[]> => {
    const ids = { volumes: request.volumes.map(volumeIdOf), ecfr: request.ecfr?.map(volumeIdOf) };
    const editions = await api.post<Edition[]>(`/v1/${route}`, { ...request, ...ids });
    await waits.untilPublished(editions);
    return editions;
  };
  return {
    progress,
    volumes: {
      submit: (file, year, title) =>
        upload('volumes', file, {
          ...(year && { year: String(year) }),
          ...(title && { title: String(title) }),
        }),
      submitPage: (file) => upload('volumes/pages', file),
      // There is nothing to do here, because the server announces any unsplit volumes when the edition is sealed.
      announce: () => Promise.resolve(),
    },
    editions: {
      submitOmbList: async (file) => (await upload<{ ombId: string }>('omb-lists', file)).ombId,
      stored: (years) => api.get(`/v1/editions/declaration${years ? `?year=${years.join()}` : ''}`),
    },
    training: {
      submitRules: (file) => upload('rules', file),
      submitNaicsList: (file) => upload('naics-lists', file),
      submitCategoryList: (file) => upload('category-lists', file),
      readBlacklist: async (file) => parseBlacklist(await readText(file.open(), LIMITS.tableBytes)),
      submitModel: async (file) => (await upload<{ modelId: string }>('model-files', file)).modelId,
      async request({ naics, labelled, ...order }) {
        const list = { [naics?.taxonomy.isCustom ? 'categories' : 'naics']: naics?.source };
        const labels = { labels: labelled?.labels, labelsFile: labelled?.source ?? undefined };
        return (await api.post<{ modelId: string }>('/v1/trainings', { ...order, ...list, ...labels }))
          .modelId;
      },
    },
    datasets: datasetsOf(api),
    untilSplit: (volumes) => waits.untilSplit(volumes),
    untilTrained: (modelId, onFound) => waits.untilTrained(modelId, onFound),
    publish: (declaration) => seal('editions', declaration),
    add: (addition) => seal('editions/add', addition),
    async publishedYears() {
      const editions = await api.get<Edition[]>('/v1/editions');
      return (await api.get<Publication[]>('/v1/years')).flatMap((publication) => {
        const edition = editions.find(({ id }) => id === publication.editionId);
        return edition ? { edition, publication } : [];
      });
    },
  };
}

function datasetsOf(api: ApiClient): Host['datasets'] {
  const files: PublishedFiles = {
    yearFile: (publication, { name, sha256 }, offset) =>
      api.download(downloadPath(publication, name), { offset, sha256 }),
    modelReport: (modelId) => api.download(`/v1/models/${modelId}/report`),
  };
  const trainingOf = (modelId: string): Promise<Training> => api.get(`/v1/models/${modelId}`);
  return {
    ...files,
    trainingOf,
    async *modelFile(modelId) {
      yield* api.download(`/v1/models/${modelId}/file`, { sha256: (await trainingOf(modelId)).checksum });
    },
    datasetOf: async (editions, unread) =>
      joinYears(
        await api.get<DatasetContents>(`/v1/datasets?editions=${editions.map(({ id }) => id).join()}`),
        unread,
        files,
      ),
  };
}

class Waits {
  constructor(
    private readonly api: ApiClient,
    private readonly waiter: Waiter,
    private readonly progress: Progress,
  ) {}

  async untilSplit(volumes: readonly Volume[]): Promise<(string | undefined)[]> {
    const causes: (string | undefined)[] = [];
    for (const volume of volumes) {
      const { cause } = await this.waiter.until([volume.source.id], async () => {
        this.progress.report(SPLITTING_STEP, causes.length, volumes.length);
        const status = await this.api.get<VolumeStatus>(`/v1/volumes/${volumeIdOf(volume)}`);
        return status.state === 'splitting' ? undefined : status;
      });
      causes.push(cause ?? undefined);
    }
    return causes;
  }

  untilTrained(modelId: string, onFound?: (size: TrainingSize) => void): Promise<TrainingResult> {
    let isTold = false;
    return this.waiter.until([modelId], async () => {
      const { progress, found, result } = await this.api.get<TrainingAnswer>(`/v1/trainings/${modelId}`);
      if (found && !result && !isTold) onFound?.(found);
      isTold = found !== undefined;
      if (progress) this.progress.report(progress.step, progress.done, progress.total);
      return result ?? undefined;
    });
  }

  async untilPublished(editions: readonly Edition[]): Promise<void> {
    const modelId = editions[0]?.modelId ?? null;
    const ids = editions.flatMap(({ id, volumes }) => [id, ...volumes.map(({ source }) => source.id)]);
    await this.waiter.until(ids, async () => {
      const { years } = await this.api.get<Status>('/v1/status');
      let [done, total] = [0, 0];
      const states = editions.map(({ id, year }) => {
        const status = years.find(({ editionId }) => editionId === id);
        if (!status)
          throw new ServerError(
            `${this.api.url}: the ${year} edition was replaced by another client or the poller while this build was running. Nothing was written.`,
          );
        if (status.state === 'failed')
          throw new ServerError(
            status.faults.map(({ name, cause }) => `${year}: ${name}: ${cause}`).join('\n'),
          );
        done += modelId === null ? status.batches.measured : status.batches.classified;
        total += status.batches.total;
        return status.state;
      });
      this.progress.report(batchStep(modelId), done, total);
      return states.every((state) => state === 'published') || undefined;
    });
  }
}
