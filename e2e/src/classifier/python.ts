import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '@regdata/testing';
import { installPython, succeed } from '@regdata/tools/servers';

export async function askScikitLearn(request: unknown, folder: string): Promise<unknown> {
  const python = join(await installPython('python', 'reference/requirements.txt'), 'bin', 'python');
  const [requestFile, answerFile] = [join(folder, 'request.json'), join(folder, 'answer.json')];
  writeFileSync(requestFile, JSON.stringify(request));
  await succeed(python, [
    join(PROJECT_ROOT, 'tools', 'reference', 'scikit_learn.py'),
    requestFile,
    answerFile,
  ]);
  return JSON.parse(readFileSync(answerFile, 'utf8'));
}
