/** What the server refuses. docs/reference/server-api.md states each of these. */
export const LIMITS = {
  bodyBytes: 1 << 20,
  documentBytes: 32 << 20,
  /** Of memory, for reading or filling in a file. */
  fileMegabytes: 1024,
  /** Of the translated files that wait to be fetched. */
  keptBytes: 256 << 20,
  keptMinutes: 30,
  /** Of all the texts in a request. */
  characters: 100_000,
  texts: 1000,
  /** Of a text to complete, match or learn. */
  segmentCharacters: 10_000,
  alternatives: 10,
  searchResults: 20,
  /** Sent with a request. */
  terms: 1000,
  /** Requests in hand at once. */
  queue: 256,
  /** From one address, unless the server is on loopback. */
  requestsPerMinute: 1200,
  /** For a client to send its request. */
  seconds: 30,
};

export class Refusal extends Error {
  constructor(
    readonly statusCode: 400 | 403 | 413 | 429 | 503,
    message: string,
  ) {
    super(message);
  }
}
