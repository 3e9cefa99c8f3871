/** What HTML's elements and attributes mean for a translator. */

const setOf = (names: string): Set<string> => new Set(names.split(' '));

/** A sentence runs on through these. Any other element ends it. */
export const INLINE = setOf(
  'a abbr acronym b bdi bdo big cite code data del dfn em font i img input ins kbd mark math nobr q s samp small span ' +
    'strike strong sub sup svg time tt u var wbr',
);
/** What these hold is for machines. */
const VERBATIM = setOf(
  'code iframe kbd listing math noembed noframes plaintext pre samp script style svg textarea tt var xmp',
);
/** Nothing can ask for the contents of these to be translated. */
export const OPAQUE = setOf('iframe math noembed noframes plaintext script style svg textarea xmp');
export const EMPTY_INLINE = setOf('img input wbr');

const SHOWN_ATTRIBUTES = setOf('alt title placeholder label aria-label aria-description');
const SHOWN_METADATA = /^(?:description|keywords|(?:og|twitter):(?:title|description))$/i;

export type Attributes = Map<string, string>;

/** What an element's own attributes say about translating it. */
export function askedToTranslate(attributes: Attributes): boolean | undefined {
  const asked = attributes.get('translate')?.toLowerCase();
  if (asked === 'no' || attributes.get('class')?.split(/\s+/).includes('notranslate')) return false;
  return asked === 'yes' || asked === '' ? true : undefined;
}

export const isVerbatimElement = (name: string): boolean => VERBATIM.has(name);

export function isShownAttribute(element: string, name: string, attributes: Attributes): boolean {
  // The value of a button with a name is also sent to the server.
  if (name === 'value' && attributes.has('name')) return false;
  if (name === 'value') return element === 'input' && /^(?:button|reset|submit)$/i.test(attributes.get('type') ?? '');
  if (name === 'content')
    return element === 'meta' && SHOWN_METADATA.test(attributes.get('name') ?? attributes.get('property') ?? '');
  // A style sheet's title is a name that groups it with others.
  return SHOWN_ATTRIBUTES.has(name) && element !== 'link' && element !== 'style';
}
