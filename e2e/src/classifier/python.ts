import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runReference } from '@regdata/tools/servers';

export async function askScikitLearn(request: unknown, folder: string): Promise<unknown> {
  const [requestFile, answerFile] = [join(folder, 'request.json'), join(folder, 'answer.json')];
  writeFileSync(requestFile, JSON.stringify(request));
  await runReference('scikit_learn.py', [requestFile, answerFile]);
  return JSON.parse(readFileSync(answerFile, 'utf8'));
}
