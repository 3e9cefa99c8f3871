import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { succeed } from '../../cli/models.js';
import { scratchFolder } from '../../cli/run.js';
import { shout, translated } from '../prose.js';
import { docx, field, paragraph, partOf, run, SAMPLE } from './word.js';

const scratch = scratchFolder();

async function body(content, translate = shout) {
  const { texts, bytes, warnings } = await translated('a.docx', docx(content), translate);
  return { texts, xml: partOf(bytes), warnings };
}

it('translates the body, tables and headers, and marks the language', async () => {
  const { texts, bytes } = await translated('a.docx', SAMPLE, shout);
  expect(texts).toEqual([
    'Open the <g1>red</g1> file, and <g2>the help</g2>.',
    'A cell',
    'See page <x1/> now.',
    'The header',
  ]);
  expect(partOf(bytes)).toBe(partOf(SAMPLE).replace(/(?<=preserve">)[^<]+/g, (text) => text.toUpperCase()));
  expect(partOf(bytes, 'header')).toBe(paragraph(run('THE HEADER')));
  expect(partOf(bytes, 'styles')).toContain('<w:lang w:val="fr-FR" w:bidi="ar-SA"/>');
});

it('gives back the same bytes if each text is its own translation', async () => {
  expect((await translated('a.docx', SAMPLE, String)).bytes).toEqual(SAMPLE);
});

it('moves bold, links and fields with their words', async () => {
  const link = (text) => field('HYPERLINK "https://example.org/"', run(text, '<w:i/>'));
  const { texts, xml } = await body(
    paragraph(run('The '), run('red', '<w:b/>'), run(' car of the '), link('team')),
    () => '<g2>Équipe</g2> : voiture <g1>rouge & <vive></g1>',
  );
  expect(texts).toEqual(['The <g1>red</g1> car of the <g2>team</g2>']);
  expect(xml).toBe(paragraph(link('Équipe'), run(' : voiture '), run('rouge &amp; &lt;vive&gt;', '<w:b/>')));
});

it('reads runs that Word split for no visible reason as one text', async () => {
  const [start, end] = ['<w:bookmarkStart w:id="0" w:name="_GoBack"/>', '<w:bookmarkEnd w:id="0"/>'];
  const { texts, xml } = await body(
    paragraph(
      run('Op'),
      start,
      end,
      '<w:proofErr w:type="spellStart"/>',
      run('en th', '<w:lang w:val="en-GB"/>'),
      run('e fil'),
      run('e', '<w:b/>'),
    ),
  );
  expect([texts, xml.replace(/<w:bookmark[^>]*>/g, ''), xml.includes(start) && xml.includes(end)]).toEqual([
    ['Open the file'],
    paragraph(run('OPEN THE FILE')),
    true,
  ]);
});

it('leaves deletions, field codes and equations alone, and keeps an insertion tracked', async () => {
  const deletion = '<w:del w:id="1" w:author="A"><w:r><w:delText>old</w:delText></w:r></w:del>';
  const equation = '<m:oMath><m:r><m:t>sin x</m:t></m:r></m:oMath>';
  const { texts, xml } = await body(
    paragraph(
      run('Take the '),
      deletion,
      `<w:ins w:id="2" w:author="A">${run('new')}</w:ins>`,
      run(' sum '),
      equation,
      run(' in '),
      field('REF top', run('Table')),
    ),
  );
  expect(texts).toEqual(['Take the <g1>new</g1> sum <x2/> in <x3/>']);
  for (const kept of [
    deletion,
    equation,
    field('REF top', run('Table')),
    `<w:ins w:id="2" w:author="A">${run('NEW')}</w:ins>`,
  ])
    expect(xml).toContain(kept);
});

it('translates a text box once for both its copies, a description, and each side of a tab', async () => {
  const box = (text) => `<w:txbxContent>${paragraph(run(text))}</w:txbxContent>`;
  const content = (change) =>
    paragraph(
      run(change('Left')),
      '<w:r><w:tab/></w:r>',
      run(change('Right')),
      `<w:r><mc:AlternateContent><mc:Choice><w:drawing><wp:docPr id="1" name="Box" descr="${change('A box')}"/>${box(change('Inside'))}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box(change('Inside'))}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
    );
  expect(await body(content(String))).toMatchObject({
    texts: ['Left', 'Right', 'A box', 'Inside'],
    xml: content(shout),
  });
});

it('keeps and reports a segment whose translation has lost a mark', async () => {
  const content = paragraph(run('The '), run('red', '<w:b/>'), run(' car'));
  expect(await body(content, () => 'La voiture')).toMatchObject({
    xml: content,
    warnings: [expect.stringMatching(/1 segment left untranslated/)],
  });
});

const compound = (stream) => Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')]);

it.each([
  ['a.docx', compound('EncryptedPackage'), /protected by a password/],
  ['a.doc', compound('WordDocument'), /old .doc format/],
  ['a.docx', Buffer.from('%PDF-1.7\n'), /is a PDF file/],
  ['a.docx', SAMPLE.subarray(0, 500), /cut short or damaged/],
  ['a.docx', Buffer.from(zipSync({ 'a.txt': new Uint8Array(1) })), /not a Word document/],
  [
    'a.docx',
    Buffer.from(zipSync({ 'word/document.xml': new Uint8Array(65 << 20) }, { level: 1 })),
    /unpacks to more than 64 MB/,
  ],
])('refuses %s, case %#', async (name, bytes, message) => {
  await expect(translated(name, bytes, shout)).rejects.toThrow(message);
});

it('takes a document and its translation as a corpus, and quotes another against it', () => {
  const write = (name, ...texts) => scratch.write(name, docx(texts.map((text) => paragraph(run(text))).join('')));
  const long = 'The trial lasts 30 days from the day that you sign';
  const pair = [
    ...['--source', write('en.docx', 'Terms of use', `${long}. We send the bill by post at the end of each month.`)],
    ...[
      '--target',
      write(
        'fr.docx',
        "Conditions d'usage",
        "L'essai dure 30 jours à compter du jour où vous signez. Nous envoyons la facture par la poste à la fin de chaque mois.",
      ),
    ],
    ...['--from', 'en', '--to', 'fr'],
  ];
  expect(succeed(['corpus', ...pair]).split('\n')[1]).toBe(
    `${long}.\tL'essai dure 30 jours à compter du jour où vous signez.`,
  );
  succeed(['train', ...pair, '--engine', 'phrase', '--model', scratch.path('model')]);
  const job = write(
    'job.docx',
    `${long}. ${long.replace('30', '60')}.`,
    'We send the bill by mail at the end of each month.',
    'We send the note by mail at the end of each month.',
    'Hello there',
    'Hello there',
  );
  const { bands, words } = JSON.parse(
    succeed(['decode', job, '--model', scratch.path('model'), '--dry-run', '--json']),
  );
  expect([words, Object.fromEntries(bands.map((band) => [band.band, band.words]))]).toEqual([
    50,
    { repetitions: 2, '100%': 11, '95-99%': 11, '85-94%': 12, '75-84%': 12, new: 2 },
  ]);
});
