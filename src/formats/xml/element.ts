export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  /** By name as written, such as `xml:lang`. */
  attributes: Record<string, string | undefined>;
  /** Kept only within a unit. */
  children: XmlNode[];
  parent: XmlElement | undefined;
  line: number;
  /** The offset in the text just past the start tag. */
  contentStart: number;
  /** The offset just past the end tag; equal to `contentStart` for `<empty/>`. */
  end: number;
}

export type XmlNode = XmlElement | string;

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child): child is XmlElement => typeof child !== 'string' && child.name === name);
}

export function childNamed(element: XmlElement, name: string): XmlElement | undefined {
  return childrenNamed(element, name)[0];
}

/** The value of an attribute on `element` or on the nearest ancestor that has it. */
export function inherited(element: XmlElement | undefined, attribute: string): string | undefined {
  return element && (element.attributes[attribute] ?? inherited(element.parent, attribute));
}

/** The nearest element of that name around `element`, or else the root. */
export function ancestorNamed(element: XmlElement, name: string): XmlElement {
  return element.name === name || !element.parent ? element : ancestorNamed(element.parent, name);
}
