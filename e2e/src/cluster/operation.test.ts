import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { declareEditions } from '@regdata/cfr';
import { readSettings } from '@regdata/cluster';
import { blobKeys, createEvent, sha256, splitIdOf } from '@regdata/domain';
import { readAll } from '@regdata/storage';
import { MongoResultStore } from '@regdata/storage/mongodb';
import { S3BlobStore } from '@regdata/storage/s3';
import {
  PROJECT_ROOT,
  describeWithSharedData,
  readShared,
  scratchFolders,
  sharedPath,
} from '@regdata/testing';
import { randomSecret, succeed } from '@regdata/tools/servers';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv } from 'ajv';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { readApiContract } from '../contracts/read-api.js';
import { expectSeriesOfFiles } from '../contracts/series.js';
import { writeMemos } from '../reading/memos.js';
import { checksums, expectSuccess, readCsv } from '../regdata.js';
import { GovernmentHosts } from '../sources/government-hosts.js';
import { paragraphsOf, scanPages, typeset } from '../sources/typeset.js';
import { CHART, SERVICES, scratchFile } from './chart.js';
import { Cluster, command, serversForSuite } from './cluster.js';
import { embeddedFiles, someRules, threeYears, training } from './corpus.js';
import { eventsOf, follow, inject } from './kcat.js';
import { startPrometheus } from './prometheus.js';

const scratch = scratchFolders();
const VOLUME = 'cfr/annual-xml/2019/CFR-2019-title1-vol1.xml.gz';
const ajv = new Ajv({ strict: false, validateFormats: false });

describeWithSharedData('a cluster in use', () => {
  const servers = serversForSuite();
  /** What kcat has received, each with the checksums of what its links gave at that moment. */
  const announcements = [];
  let cluster, query, openApi, stopFollowing, results, blobs, built;

  beforeAll(async () => {
    cluster = await new Cluster(servers).start({ maxUploadMb: 5 });
    query = await startPrometheus(servers, cluster.everyPod);
    openApi = await (await fetch(`${cluster.url}/openapi.json`)).json();
    stopFollowing = follow(cluster, 'year.published', (event) =>
      announcements.push({
        ...event,
        downloads: Promise.all(event.data.files.map(({ url }) => checksumAt(url))),
      }),
    );
    const settings = readSettings(cluster.settings);
    [results, blobs] = [new MongoResultStore(settings.mongodb), new S3BlobStore(settings.s3)];
    await results.open();
    built = join(scratch(), 'out');
    expectSuccess(
      await cluster.regdata(['build', ...threeYears(), ...training(), '--out', built], scratch()),
    );
  });
  afterEach(({ task }) => task.result.state === 'fail' && console.error(cluster.troubles()));
  afterAll(() => Promise.all([stopFollowing?.(), results?.close(), blobs?.close(), cluster?.stop()]));

  const checksumAt = async (url) => sha256(Buffer.from(await (await fetch(url)).arrayBuffer()));
  const announced = (year) => announcements.filter(({ data }) => data.year === year);
  const stateOf = async (year) => (await cluster.status()).years.find((each) => each.year === year).state;
  const firing = async () =>
    (await query('ALERTS{alertstate="firing"}')).map(({ metric }) => metric.alertname);
  const statusText = async () => (await command(['status', '--server', cluster.url], scratch())).stdout;

  /** Calls the API as any client could, and checks the answer against its description. */
  async function call(method, path, body, headers = { authorization: `Bearer ${cluster.token}` }) {
    const response = await fetch(cluster.url + path, {
      method,
      headers,
      duplex: 'half',
      body: body?.constructor === Object ? JSON.stringify(body) : body,
    });
    const answer = await response.json();
    const route = Object.keys(openApi.paths).find((pattern) =>
      new RegExp(`^${pattern.replace(/\{\w+\}/g, '[^/]+')}(\\?|$)`).test(path),
    );
    const { responses } = openApi.paths[route][method.toLowerCase()];
    const { schema } = (responses[response.status] ?? responses.default).content['application/json'];
    expect(ajv.validate(schema, answer), ajv.errorsText()).toBe(true);
    return { status: response.status, answer };
  }
  const post = async (path, body) => (await call('POST', path, body)).answer;
  const submit = (year, content = readShared(VOLUME)) =>
    post(`/v1/volumes?name=title-1.xml&year=${year}`, content);

  describe('regdata build --server', () => {
    it('writes the same bytes as an embedded run', async () => {
      expect(Object.keys(checksums(built))).toHaveLength(28);
      expect(checksums(built)).toEqual(await embeddedFiles([...threeYears(), ...training()]));
    });

    it('uploads, computes and announces nothing when it is run again', async () => {
      const work = () =>
        Promise.all(
          cluster.everyPod.map(async (pod) => (await pod.metrics()).match(/^regdata_processed_.*/gm)),
        );
      const [before, out] = [await work(), join(scratch(), 'out')];
      expectSuccess(
        await cluster.regdata(['build', ...threeYears(), ...training(), '--out', out], scratch()),
      );
      expect(checksums(out)).toEqual(checksums(built));
      expect(await work()).toEqual(before);
      expect(await eventsOf(cluster, 'year.published')).toHaveLength(3);
    });

    it('names bad files as an embedded run does, and goes on without them when told to', async () => {
      const folder = scratch();
      writeFileSync(join(folder, 'CFR-2001-title1-vol1.xml'), readShared(VOLUME));
      writeFileSync(join(folder, 'CFR-2001-title1-vol2.xml'), readShared(VOLUME).subarray(0, 300_000));
      writeFileSync(join(folder, 'letter & "notes".txt'), 'Dear reader');
      writeFileSync(join(folder, 'empty.xml'), '');
      const [here, there] = [scratch(), scratch()];
      for (const [flags, status] of [
        [[], 1],
        [['--keep-going'], 2],
      ]) {
        const args = ['build', '--cfr', folder, '--out', 'out', ...flags];
        const remote = await cluster.regdata(args, there);
        expect(remote.status).toBe(status);
        const local = await command(args, here);
        const hint = `To explore it, open ${cluster.url}/\n`;
        expect(remote).toEqual({ ...local, stdout: local.stdout.replace(/To explore it[^]*/, hint) });
      }
      expect(checksums(join(there, 'out'))).toEqual(checksums(join(here, 'out')));
      await expect.poll(() => announced(2001).map(({ data }) => data.complete)).toEqual([false]);
    });

    it('takes the pages of a scan, and the eCFR, as an embedded run does', async () => {
      const [pdf, pages] = [join(scratch(), 'typeset.pdf'), scratch()];
      await typeset(
        paragraphsOf(readShared(VOLUME).toString(), /^PART 3—/),
        ['Title 1—General Provisions', 'Chapter I—Federal Register'],
        pdf,
      );
      await scanPages(pdf, pages, 'tiff');
      const options = [
        '--cfr',
        pages,
        '--year',
        '1975',
        '--ecfr',
        sharedPath('cfr/ecfr-xml/bulk-2022/title-1.xml.gz'),
      ];
      const out = join(scratch(), 'out');
      expectSuccess(await cluster.regdata(['build', ...options, '--out', out], scratch()));
      expect(readCsv(out, 'metadata.csv').map(({ part }) => part)).toEqual(['1', '2']);
      expect(checksums(out)).toEqual(await embeddedFiles(options));
    });

    it('takes other terms, units, trainers and categories, and counts again, as an embedded run does', async () => {
      const folder = scratch();
      writeMemos(folder);
      writeFileSync(join(folder, 'topics.csv'), 'name,parent\nall,\nfood,all\ntransport,all\n');
      const options = [
        ...[
          '--cfr',
          sharedPath(VOLUME),
          '--year',
          '1976',
          '--unit',
          'section',
          '--measures',
          '--c-values',
          '100',
        ],
        ...[
          '--trainers',
          join(folder, 'memos'),
          '--labels',
          join(folder, 'labels.csv'),
          '--categories',
          join(folder, 'topics.csv'),
        ],
      ];
      expectSuccess(
        await cluster.regdata(['build', ...options, '--terms', 'should', '--out', 'out'], folder),
      );
      expect(checksums(join(folder, 'out'))).toEqual(await embeddedFiles([...options, '--terms', 'should']));
      expectSuccess(
        await cluster.regdata(['build', '--year', '1976', '--terms', 'May', '--out', 'again'], folder),
      );
      expect(checksums(join(folder, 'again'))).toEqual(await embeddedFiles([...options, '--terms', 'may']));
    });

    it('gives the model that "train" gives here, and takes it back as a file', async () => {
      const [here, there] = [scratch(), scratch()];
      expectSuccess(await cluster.regdata(['train', ...training(), '--out', 'model'], there));
      const options = ['--cfr', sharedPath(VOLUME), '--year', '2002', '--model', join(there, 'model')];
      expectSuccess(await cluster.regdata(['build', ...options, '--out', 'out'], here));
      expect(checksums(join(here, 'out'))).toEqual(await embeddedFiles(options));
      const { regdata } = JSON.parse(readFileSync(join(built, 'datapackage.json'), 'utf8'));
      expect(`sha256:${checksums(there).model}`).toBe(regdata.model.hash);
    });
  });

  describe('year.published', () => {
    it('reaches kcat once for each new year, as AsyncAPI describes it, with links that work at that moment', async () => {
      const { channels } = parse(readFileSync(join(PROJECT_ROOT, 'docs', 'asyncapi.yaml'), 'utf8'));
      for (const { year, revision, restrictions } of JSON.parse(
        readFileSync(join(built, 'datapackage.json'), 'utf8'),
      ).regdata.years) {
        const [{ downloads, ...event }, ...repeats] = announced(year);
        expect(repeats).toEqual([]);
        expect(ajv.validate(channels['year.published'].messages.event.payload, event), ajv.errorsText()).toBe(
          true,
        );
        expect(event.data).toMatchObject({
          revision,
          previousRevision: null,
          sequence: 1,
          totals: { restrictions },
          files: { length: 24 },
        });
        expect(await downloads).toEqual(event.data.files.map((file) => file.sha256));
      }
    });

    it('tells a revised year from a new one, and the old links still work', async () => {
      const amended = Buffer.from(readShared(VOLUME).toString().replaceAll(' should ', ' must '));
      for (const [at, content] of [undefined, amended].entries()) {
        await post('/v1/editions', { volumes: [(await submit(2003, content)).id] });
        await expect.poll(() => announced(2003)).toHaveLength(at + 1);
      }
      const [first, second] = announced(2003).map(({ data }) => data);
      expect(second).toMatchObject({ previousRevision: first.revision, sequence: 2 });
      expect(second.totals.restrictions).toBeGreaterThan(first.totals.restrictions);
      expect(await checksumAt(first.files[0].url)).toBe(first.files[0].sha256);
      const { files } = (await call('GET', '/v1/years')).answer.find(({ year }) => year === 2003);
      expect(await checksumAt(cluster.url + files[0].path)).toBe(second.files[0].sha256);
    });

    it('is all that the sample subscriber needs', async () => {
      const cwd = scratch();
      const subscriber = servers.daemon('subscriber', {
        program: process.execPath,
        args: [join(PROJECT_ROOT, 'docs', 'subscriber.mjs')],
        env: { PATH: process.env.PATH, ...cluster.settings },
        cwd,
      });
      subscriber.start();
      await expect.poll(() => subscriber.log).toMatch(/^2019 is new: \d+ restrictions$[^]*^2003 is revised/m);
      await subscriber.stop();
      expect(checksums(cwd)['metadata-2003.csv']).toBe(announced(2003)[1].data.files[0].sha256);
    });

    it('comes with no one acting once a polled edition is complete, and revises the year before', async () => {
      const year = new Date().getUTCFullYear();
      const hosts = await new GovernmentHosts().start();
      onTestFinished(() => hosts.stop());
      // The year before lacks title 4, which only a later edition can show to be a fault.
      const annual = (title) => readShared(`cfr/annual-xml/2019/CFR-2019-title${title}-vol1.xml.gz`);
      const earlier = [
        await submit(year - 2, annual(1)),
        await submit(year - 2, annual(4)),
        await submit(year - 1, annual(1)),
      ];
      await post('/v1/editions', { volumes: earlier.map(({ id }) => id) });
      hosts.publishXml(2020, 4, year);
      const poller = await cluster.replica('text-ingest', {
        REGDATA_POLL_HOURS: '0.0003',
        REGDATA_POLL_TITLES: '1,4',
        REGDATA_GOVINFO_URL: hosts.url,
        REGDATA_FETCH_RATE: '100',
      });
      await poller.start();
      await expect
        .poll(() => poller.log)
        .toContainEqual(expect.objectContaining({ msg: 'The edition is not yet complete', year, title: 1 }));
      expect((await cluster.status()).years.at(-1).year).toBe(year - 1);

      hosts.publishXml(2020, 1, year);
      await expect.poll(() => announced(year).map(({ data }) => data.previousRevision)).toEqual([null]);
      await expect.poll(() => announced(year - 1).map(({ data }) => data.repairedParts)).toEqual([0, 18]);
      expect(hosts.requests.filter(({ path }) => path.endsWith('.xml'))).toHaveLength(2);
      expect(await poller.daemon.stop('SIGTERM')).toBe(0);
    });

    it('waits for a model that is still to be trained when the year is sealed', async () => {
      const { trainer } = cluster.pods;
      expect(await trainer.daemon.stop('SIGTERM')).toBe(0);
      const rules = [];
      for (const path of someRules())
        rules.push(await post(`/v1/rules?name=${basename(path)}`, readFileSync(path)));
      const { source: naics } = await post(
        '/v1/naics-lists?name=naics07.txt',
        readShared('reference/naics07.txt'),
      );
      const { modelId } = await post('/v1/trainings', {
        rules,
        naics,
        settings: { estimators: ['logit'], cValues: [30] },
      });
      await post('/v1/editions/rescore', { modelId, years: [2003] });
      await expect.poll(() => stateOf(2003)).toBe('waiting-for-model');
      expect((await call('GET', `/v1/trainings/${modelId}`)).answer.state).toBe('training');
      const filesAnnounced = () => announced(2003).at(-1).data.files.length;
      expect(filesAnnounced()).toBe(4);
      await trainer.start();
      await expect
        .poll(async () => (await call('GET', `/v1/trainings/${modelId}`)).answer)
        .toMatchObject({ state: 'trained' });
      await expect.poll(filesAnnounced).toBe(24);
    });
  });

  describe('the API', () => {
    it('has a valid description, with parameters and bodies', async () => {
      expect(await new Validator().validate(openApi)).toEqual({ valid: true });
      expect(openApi.paths['/v1/volumes'].post.parameters.map(({ name }) => name)).toEqual([
        'name',
        'sha256',
        'year',
        'title',
      ]);
      expect(
        openApi.paths['/v1/editions'].post.requestBody.content['application/json'].schema.required,
      ).toEqual(['volumes']);
    });

    it('refuses every write without the token', async () => {
      const before = await cluster.status();
      const writes = Object.keys(openApi.paths).filter((path) => openApi.paths[path].post);
      expect(writes).toHaveLength(13);
      for (const path of writes) {
        for (const authorization of [
          undefined,
          'Bearer',
          `Bearer ${cluster.token}x`,
          `Basic ${cluster.token}`,
        ])
          expect(
            (await call('POST', `${path}?name=a`, 'text', authorization ? { authorization } : {})).status,
          ).toBe(401);
      }
      const build = [
        'build',
        '--cfr',
        sharedPath(VOLUME),
        '--year',
        '1999',
        '--out',
        'out',
        '--server',
        cluster.url,
      ];
      expect(await command(build, scratch())).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('set REGDATA_TOKEN'),
      });
      expect(await command(build, scratch(), 'wrong')).toMatchObject({
        status: 1,
        stderr: `${cluster.url}: it refused the token\n`,
      });
      expect(await cluster.status()).toEqual(before);
    });

    it('does not start without a token', async () => {
      const pod = await cluster.replica('text-ingest', { REGDATA_TOKEN: '' });
      await expect(pod.start()).rejects.toThrow('REGDATA_TOKEN must be set');
      expect(await pod.daemon.stop()).toBe(1);
    });

    it('refuses a file over the limit, whether or not its length is declared', async () => {
      const large = Buffer.alloc(6 << 20, ' ');
      for (const body of [large, new Blob([large]).stream()])
        expect(await call('POST', '/v1/rules?name=large', body)).toMatchObject({
          status: 413,
          answer: { message: 'The file is over the limit of 5 MB.' },
        });
      const file = scratchFile('xml', large);
      expect((await cluster.regdata(['build', '--cfr', file, '--out', 'out'], scratch())).stderr).toContain(
        `${file}: it is over the server's limit of 5 MB`,
      );
    });

    it.each([
      ['/v1/volumes', 'text', 400, 'name:'],
      ['/v1/volumes?name=a&year=19', 'text', 400, 'year:'],
      ['/v1/volumes?name=a', '{"not": "CFR"}', 422, 'CFR'],
      [`/v1/rules?name=a&sha256=${sha256('other')}`, 'text', 400, 'sha256:'],
      ['/v1/rules?name=a', new FormData(), 415, '--data-binary'],
      ['/v1/editions', '{"volumes', 400, 'JSON'],
      ['/v1/editions', { volumes: [{ $ne: '' }] }, 400, 'volumes.0:'],
      ['/v1/editions', { volumes: [sha256('')] }, 404, 'no volume'],
      ['/v1/editions/rescore', { analysis: { terms: ['a', 'A'] } }, 400, 'analysis.terms:'],
      ['/v1/editions/rescore', { modelId: sha256('') }, 404, 'no model'],
      ['/v1/trainings', { rules: [], settings: { folds: 0 } }, 400, 'folds'],
      ['/v1/dead-letters/replay', { ids: [sha256('')] }, 404, 'no dead letter'],
    ])('answers a bad request to %s with its cause', async (path, body, status, cause) => {
      expect(await call('POST', path, body)).toMatchObject({
        status,
        answer: { message: expect.stringContaining(cause) },
      });
    });
  });

  describe('the publisher', () => {
    const url = () => cluster.pods.publisher.url;
    readApiContract(scratch, url, (args, cwd) => cluster.regdata(args, cwd));
    it('gives the series of real volumes that their files give', () => expectSeriesOfFiles(url(), built));
  });

  describe('a failure', () => {
    it('of a volume keeps its year unpublished, and shows in status and as an alert', async () => {
      const volumes = [
        await submit(2004),
        await post('/v1/volumes?name=cut.xml&year=2004', readShared(VOLUME).subarray(0, 200_000)),
      ];
      await post('/v1/editions', { volumes: volumes.map(({ id }) => id) });
      await expect.poll(() => stateOf(2004)).toBe('failed');
      await expect.poll(firing).toContain('RegdataYearFailed');
      expect(await statusText()).toMatch(
        /^2004 +failed +1\/2[^]*^2004 cannot be published: cut\.xml: .*cut short/m,
      );
      expect(announced(2004)).toEqual([]);
      await post('/v1/editions', { volumes: [volumes[0].id] });
      await expect.poll(() => stateOf(2004)).toBe('published');
    });

    it('of a handler is retried, dead-lettered with its cause, and replayed once mended', async () => {
      const { id, source, ...volume } = await submit(
        2005,
        Buffer.from(readShared(VOLUME).toString().replaceAll(' may ', ' can ')),
      );
      await expect.poll(async () => (await call('GET', `/v1/volumes/${id}`)).answer.state).toBe('split');
      const { value } = await results.get('splits', splitIdOf(source.id, volume));
      const key = blobKeys.pack(value.pieces[0].segment.pack);
      const sound = await readAll(blobs.read(key));
      await blobs.put(key, ['damaged']);

      const file = join(scratch(), 'title-1.xml');
      writeFileSync(file, await readAll(blobs.read(blobKeys.source(source.id))));
      const ended = await cluster.regdata(
        ['build', '--cfr', file, '--year', '2005', '--out', 'out'],
        scratch(),
      );
      const line =
        /^([0-9a-f]{12}) {2}metadata gave up on regdata\.parts\.ready of 2005: The store is damaged/m;
      expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(line) });
      expect(await eventsOf(cluster, 'dead-letter')).toMatchObject([
        { data: { attempts: 3, cause: expect.stringContaining(key) } },
      ]);
      await expect.poll(firing).toContain('RegdataDeadLetters');

      await blobs.put(key, [sound]);
      expectSuccess(await cluster.regdata(['replay', line.exec(await statusText())[1]], scratch()));
      await expect.poll(() => announced(2005)).toHaveLength(1);
      expect((await cluster.status()).deadLetters).toEqual([]);
    });

    it('of a malformed event comes back from a replay only to the service that had it, and can be discarded', async () => {
      const letters = async () => (await call('GET', '/v1/dead-letters')).answer;
      await inject(
        cluster,
        'parts.ready',
        JSON.stringify(createEvent('outsider', 'parts.ready', { year: 'soon' })),
      );
      await inject(cluster, 'dead-letter', 'no letter');
      await expect.poll(letters).toHaveLength(2);
      const first = await letters();
      expect(first[0]).toMatchObject({
        attempts: 0,
        cause: expect.stringMatching(/^Not a valid event: year: /),
      });
      expectSuccess(await cluster.regdata(['replay', '--all'], scratch()));
      await expect
        .poll(async () => (await letters()).map(({ service }) => service).sort())
        .toEqual(['classifier', 'metadata']);
      expectSuccess(await cluster.regdata(['replay', '--all', '--discard'], scratch()));
      expect(await letters()).toEqual([]);
      expect(
        await eventsOf(cluster, 'parts.ready').then((events) =>
          events.filter(({ source }) => source.endsWith('outsider')),
        ),
      ).toHaveLength(3);
    });

    it('of text-ingest between sealing and announcing is made good when it starts', async () => {
      const ingest = cluster.pods['text-ingest'];
      const volume = await results.get('volumes', (await submit(2006)).id);
      await expect.poll(async () => (await cluster.status()).volumes.waiting).toBe(0);
      expect(await ingest.daemon.stop('SIGTERM')).toBe(0);
      const [edition] = declareEditions({ volumes: [volume], unread: [], modelId: null, ombId: null });
      await results.put('editions', edition.id, edition);
      await results.put('currentEditions', '2006', {
        year: 2006,
        editionId: edition.id,
        modelId: null,
        lenderYears: [],
      });
      await ingest.start();
      await expect.poll(() => announced(2006)).toHaveLength(1);
    });
  });

  describe('monitoring', () => {
    it('lets Prometheus scrape all seven, with metrics that promtool accepts', async () => {
      const components = async (expression) =>
        (await query(expression)).map(({ metric }) => metric.component).sort();
      await expect
        .poll(() => components('group by (component) (regdata_consumer_lag and on (instance) up == 1)'))
        .toEqual(SERVICES.toSorted());
      expect(await components('regdata_processed_parts_total > 0')).toEqual([
        'aggregator',
        'classifier',
        'metadata',
        'part-splitter',
        'publisher',
      ]);
      expect(await components('regdata_retries_total{reason="error"} == 2')).toEqual(['metadata']);
      await expect
        .poll(() => components('sum by (component) (regdata_dead_letters_total) == 2'))
        .toContain('classifier');
      expect(await components('time() - regdata_last_publication_timestamp_seconds < 600')).toContain(
        'publisher',
      );
      for (const pod of Object.values(cluster.pods))
        await succeed('sh', ['-c', 'promtool check metrics < "$0"', scratchFile('txt', await pod.metrics())]);
    });

    it('has data for every panel of the dashboard, and for every metric in an alert', async () => {
      const { panels } = JSON.parse(readFileSync(join(CHART, 'files', 'dashboard.json'), 'utf8'));
      const expressions = [
        ...panels.map(({ targets }) =>
          targets[0].expr.replaceAll('$job', 'regdata').replaceAll('$__rate_interval', '1m'),
        ),
        ...readFileSync(join(CHART, 'files', 'alerts.yaml'), 'utf8').match(/\w+\{job=.*?\}/g),
      ];
      for (const expression of expressions) expect(await query(expression), expression).not.toEqual([]);
    });

    it('logs JSON that names the edition and the event', async () => {
      const [{ id, data }] = await eventsOf(cluster, 'year.aggregated');
      expect(cluster.pods.publisher.log).toContainEqual(
        expect.objectContaining({
          level: 'info',
          service: 'publisher',
          eventId: id,
          editionId: data.editionId,
          year: data.year,
        }),
      );
    });

    it('shows no secret in logs or metrics, even of a service whose passwords are refused', async () => {
      const wrong = randomSecret();
      const refused = await cluster.replica('metadata', {
        REGDATA_KAFKA_PASSWORD: cluster.settings.REGDATA_KAFKA_PASSWORD && wrong,
        REGDATA_S3_SECRET_KEY: wrong,
        REGDATA_MONGODB_USERNAME: 'regdata',
        REGDATA_MONGODB_PASSWORD: wrong,
      });
      refused.daemon.start();
      await expect
        .poll(() => refused.log.map(({ server }) => server))
        .toEqual(expect.arrayContaining(['mongodb', 's3']));
      expect([await refused.probe('livenessProbe'), await refused.probe('readinessProbe')]).toEqual([
        200, 503,
      ]);
      await fetch(`${cluster.url}/v1/volumes/${cluster.token}?token=${cluster.token}`);

      const running = cluster.everyPod.filter(({ daemon }) => daemon.isRunning);
      const metrics = await Promise.all(running.map((pod) => pod.metrics()));
      const shown = JSON.stringify([metrics, cluster.everyPod.map(({ log }) => log)]);
      const { REGDATA_KAFKA_PASSWORD, REGDATA_S3_SECRET_KEY, REGDATA_MONGODB_URL } = cluster.settings;
      const secrets = [
        wrong,
        cluster.token,
        REGDATA_KAFKA_PASSWORD,
        REGDATA_S3_SECRET_KEY,
        /:(\w+)@/.exec(REGDATA_MONGODB_URL)?.[1],
      ];
      expect(secrets.filter((secret) => secret && shown.includes(secret))).toEqual([]);
    });
  });

  it('stops each service cleanly on SIGTERM', async () => {
    const running = cluster.everyPod.filter(({ daemon }) => daemon.isRunning);
    expect(await Promise.all(running.map(({ daemon }) => daemon.stop('SIGTERM')))).toEqual(
      running.map(() => 0),
    );
    expect(running.map(({ log }) => log.at(-1).msg)).toEqual(running.map(() => 'Stopped'));
  });
});
