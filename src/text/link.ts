/** A source position and a target position, from 0. */
export type Link = [source: number, target: number];
