/** Ends a command with the status 1, when it has said all that it has to say. */
export class Unsuccessful extends Error {}
