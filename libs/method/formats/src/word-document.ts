import { InputError, LIMITS, compressionFault } from '@regdata/domain';
import yauzl from 'yauzl';
import { composed, readText } from './decode.js';
import { newXmlParser } from './xml/xml-parser.js';

/**
 * The files in a .docx that contain its text (Word's "stories"), in reading order. Headers, footers and comments are
 * left out.
 */
const STORIES = [/^word\/document\d*\.xml$/, /^word\/footnotes\.xml$/, /^word\/endnotes\.xml$/];
/**
 * Elements to skip: text that a tracked change removed, the copy of a text box that Word keeps for older readers, and
 * paragraph properties.
 */
const UNSEEN = new Set(['del', 'moveFrom', 'Fallback', 'pPr']);
const CHARACTERS = new Map(
  Object.entries({ tab: ' ', br: '\n', cr: '\n', noBreakHyphen: '-', footnoteReference: ' ' }),
);

/** The text of a .docx file, with its changes accepted and a blank line between paragraphs. */
export async function textOfWordDocument(file: Buffer): Promise<string> {
  const stories = await storiesIn(file);
  if (!stories[0])
    throw new InputError(
      'not text, HTML, XML, PDF or a Word document: it is another kind of Office file or zip',
    );
  const paragraphs: string[] = [];
  for (const story of stories) if (story) addParagraphs(await readText([story]), paragraphs);
  return composed(paragraphs.join('\n\n'));
}

async function storiesIn(file: Buffer): Promise<(Buffer | undefined)[]> {
  const stories: (Buffer | undefined)[] = [];
  try {
    const zip = await yauzl.fromBufferPromise(file);
    let unpacked = 0;
    for await (const entry of zip.eachEntry()) {
      const place = STORIES.findIndex((name) => name.test(entry.fileName));
      if (place < 0) continue;
      // The stated size can be trusted, because reading an entry fails as soon as it exceeds that size.
      const fault = compressionFault(file.length, (unpacked += entry.uncompressedSize), LIMITS.textBytes);
      if (fault) throw new InputError(fault);
      stories[place] = Buffer.concat(await (await zip.openReadStreamPromise(entry)).toArray());
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the Word document is cut short or damaged (${(error as Error).message})`);
  }
  return stories;
}

function addParagraphs(xml: string, paragraphs: string[]): void {
  const parser = newXmlParser();
  const localName = ({ name }: { name: string }): string => name.slice(name.indexOf(':') + 1);
  let [text, unseen, isInText] = ['', 0, false];
  const endParagraph = (): void => {
    if (text.trim() !== '') paragraphs.push(text.trim());
    text = '';
  };
  parser.on('opentag', (tag) => {
    const name = localName(tag);
    if (UNSEEN.has(name)) unseen++;
    isInText = name === 't' && unseen === 0;
    if (name === 'p') endParagraph();
    else if (unseen === 0) text += CHARACTERS.get(name) ?? '';
  });
  parser.on('closetag', (tag) => {
    if (UNSEEN.has(localName(tag))) unseen--;
    if (localName(tag) === 'p') endParagraph();
    isInText = false;
  });
  parser.on('text', (piece) => void (text += isInText ? piece : ''));
  parser.on('error', ({ message }) => {
    throw new InputError(`the Word document is damaged (${message})`);
  });
  parser.write(xml).close();
}
