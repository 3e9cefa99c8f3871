/** Small Word files, written out as XML. */
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

const NAMESPACES = Object.entries({
  w: 'wordprocessingml/2006/main',
  r: 'officeDocument/2006/relationships',
  m: 'officeDocument/2006/math',
  mc: 'markup-compatibility/2006',
  wp: 'drawingml/2006/wordprocessingDrawing',
})
  .map(([prefix, path]) => ` xmlns:${prefix}="http://schemas.openxmlformats.org/${path}"`)
  .join('');
const ROOTS = { document: 'document', header: 'hdr', footnotes: 'footnotes', styles: 'styles' };
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export const run = (text, properties = '') =>
  `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t xml:space="preserve">${text}</w:t></w:r>`;
export const paragraph = (...content) => `<w:p><w:pPr><w:jc w:val="left"/></w:pPr>${content.join('')}</w:p>`;
const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
export const field = (code, result) =>
  `${mark('begin')}<w:r><w:instrText>${code}</w:instrText></w:r>${mark('separate')}${result}${mark('end')}`;

export function docx(body, others = {}) {
  const parts = { document: `<w:body>${body}</w:body>`, ...others };
  const relations = (inside) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${inside}</Relationships>`;
  const types = Object.keys(parts).map(
    (name) =>
      `<Override PartName="/word/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${name === 'document' ? 'document.main' : name}+xml"/>`,
  );
  const files = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join('')}</Types>`,
    '_rels/.rels': relations(`<Relationship Id="main" Type="${RELATIONS}/officeDocument" Target="word/document.xml"/>`),
    'word/_rels/document.xml.rels': relations(
      `<Relationship Id="link" Type="${RELATIONS}/hyperlink" Target="https://example.org/" TargetMode="External"/>${Object.keys(
        others,
      )
        .map((name) => `<Relationship Id="${name}" Type="${RELATIONS}/${name}" Target="${name}.xml"/>`)
        .join('')}`,
    ),
    ...Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [
        `word/${name}.xml`,
        `<?xml version="1.0" encoding="UTF-8"?>\n<w:${ROOTS[name]}${NAMESPACES}>${xml}</w:${ROOTS[name]}>`,
      ]),
    ),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))));
}

export const partOf = (bytes, name = 'document') =>
  strFromU8(unzipSync(bytes)[`word/${name}.xml`])
    .replace(/^.*\n<[^>]*>|<\/[^>]*>$/g, '')
    .replace(/<\/?w:body>/g, '');

export const SAMPLE = docx(
  paragraph(
    run('Open the '),
    run('red', '<w:b/>'),
    run(' file, and '),
    `<w:hyperlink r:id="link">${run('the help', '<w:u w:val="single"/>')}</w:hyperlink>`,
    run('.'),
  ) +
    `<w:tbl><w:tblPr/><w:tblGrid><w:gridCol w:w="3000"/></w:tblGrid><w:tr><w:tc>${paragraph(run('A cell'))}</w:tc></w:tr></w:tbl>` +
    paragraph(run('See page '), field('PAGE', run('1')), run(' now.')) +
    '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>',
  {
    header: paragraph(run('The header')),
    styles:
      '<w:docDefaults><w:rPrDefault><w:rPr><w:lang w:val="en-US" w:bidi="ar-SA"/></w:rPr></w:rPrDefault></w:docDefaults>',
  },
);
