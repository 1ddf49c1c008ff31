// Prints each new or revised year and saves its metadata.csv. It reads the same Kafka variables as the services.
/* global console, fetch, process */
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import kafkajs from 'kafkajs';

const setting = (name) => process.env[`REGDATA_KAFKA_${name}`];
const consumer = new kafkajs.Kafka({
  brokers: setting('BROKERS').split(','),
  ssl: setting('CA_FILE') ? { ca: readFileSync(setting('CA_FILE')) } : setting('TLS') === 'true',
  sasl: setting('SASL_MECHANISM') && {
    mechanism: setting('SASL_MECHANISM'),
    username: setting('USERNAME'),
    password: setting('PASSWORD'),
  },
  logLevel: kafkajs.logLevel.ERROR,
}).consumer({ groupId: `${setting('PREFIX') ?? ''}example-subscriber` });

const latest = new Map();
await consumer.connect();
await consumer.subscribe({ topic: `${setting('PREFIX') ?? ''}regdata.year.published`, fromBeginning: true });
await consumer.run({
  async eachMessage({ message }) {
    const { year, sequence, previousRevision, totals, files } = JSON.parse(message.value).data;
    if (sequence <= latest.get(year)) return; // An event can come twice.
    const response = await fetch(files.find(({ name }) => name === 'metadata.csv').url);
    if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
    await writeFile(`metadata-${Number(year)}.csv`, response.body);
    latest.set(year, sequence);
    console.log(
      `${year} is ${previousRevision === null ? 'new' : 'revised'}: ${totals.restrictions} restrictions`,
    );
  },
});
