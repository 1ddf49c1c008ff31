import { describe, expect, it } from 'vitest';
import { GpoLineReader, XmlBlockReader, restoreSigns, withoutTypesetting } from './index.js';

function blocksOf(xml) {
  const blocks = [];
  const reader = new XmlBlockReader({ open() {}, close() {}, block: (text) => blocks.push(text) });
  reader.write(xml);
  reader.end();
  return blocks;
}

function linesOf(text) {
  const lines = [];
  const reader = new GpoLineReader((line) => lines.push(line));
  reader.write(text);
  reader.end();
  return lines.filter(Boolean);
}

describe('XML', () => {
  it.each([
    ['<P>may <E T="03">not</E></P>', ['may not']],
    ['<P>pro<PRTPAGE P="4"/>hib<I>it</I>ed</P>', ['prohibited']],
    ['<P>jalapen<AC T="6"/>o re&#xAD;quired</P>', ['jalapeno required']],
    ['<P>feet<SU>1</SU>and 1<FR>1/2</FR></P>', ['feet 1 and 1 1/2']],
    ['<P>re\u0301sume&#x301;s</P>', ['résumés']],
    ['<ROW><ENT>a</ENT><ENT>b</ENT></ROW>', ['a', 'b']],
    ['<P>§\u20091.1\n   &mdash; <![CDATA[<b>]]></P>', ['§ 1.1 — <b>']],
    ['<X><EAR>Pt. 1</EAR><GPH><GID>ER01.000</GID></GPH><MATH><MID>EC1</MID></MATH>kept</X>', ['kept']],
    ['\n <?xml version="1.0"?><P>a</P>', ['a']],
  ])('reads %s', (xml, blocks) => expect(blocksOf(xml)).toEqual(blocks));

  it('names the line of a fault', () => {
    expect(() => blocksOf('<A>\n<B></A>')).toThrow('malformed XML at line 2');
    expect(() => blocksOf('<A>\n<P>text')).toThrow('cut short: the XML ends at line 2 inside <P>');
  });

  it('expands no declared entity', () => {
    expect(() => blocksOf('<!DOCTYPE A [<!ENTITY own "text">]><A>&own;</A>')).toThrow('undefined entity');
  });
});

describe("GPO's text", () => {
  it('keeps only what is inside <pre>, without links', () => {
    const html =
      '<html><title>no</title><body><pre>x <y and z> w &amp; <a href="http://a/\nb">link</a>\r\nend</pre><script>no</script>';
    expect(linesOf(html)).toEqual(['x <y and z> w & link', 'end']);
  });

  it('says when HTML is cut short', () => {
    expect(() => linesOf('<html><pre>text')).toThrow('cut short');
  });

  it.each([
    ['40 [deg]F, caf[eacute], [beta]-carotene', '40 °F, café, β-carotene'],
    ['shall [not] be [Reserved] [sic]', 'shall [not] be [Reserved] [sic]'],
    ['CO<INF>2</INF><bullet>a<plus-minus>b <name>', 'CO2 a b <name>'],
    ['[[Page 12]][GRAPHIC] [TIFF OMITTED] TR01JA00.000', ''],
    [
      'Sec.  1.1 and Sec. Sec.  2.1, Secs. 3.1 and Sec. 50-201.3',
      '§  1.1 and §§  2.1, §§ 3.1 and § 50-201.3',
    ],
    ['Sec. 701 of the Act', 'Sec. 701 of the Act'],
    ['Subpart A_General. Date_______', 'Subpart A—General. Date—'],
    ['www.archives.gov/federal_register/a_b.html', 'www.archives.gov/federal_register/a_b.html'],
  ])('undoes the typesetting of %s', (line, text) =>
    expect(restoreSigns(withoutTypesetting(line))).toBe(text),
  );
});
