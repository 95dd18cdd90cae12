// Holds what is being looked at.
import { byId } from './dom.js';

/**
 * @typedef {object} RecordingReply
 * @property {string} name
 * @property {string} format
 * @property {number} sample_rate
 * @property {number} seconds
 * @property {number} block_seconds
 * @property {string[]} channels
 * @property {boolean} simulated
 * @property {string[]} warnings
 * @property {{onset: number, duration: number, text: string}[]} annotations
 */

/**
 * @typedef {object} CleaningReply
 * @property {string[]} channels
 * @property {number} microvolts
 * @property {{channel: string, reason: string}[]} bad_channels
 * @property {{onset: number, duration: number, reason: string}[]} rejected_epochs
 */

export const state = {
  /** A path in the folder, or the id of an upload. */
  file: '',
  /** @type {RecordingReply | null} */
  recording: null,
  /** @type {CleaningReply | null} */
  cleaning: null,
  /** The components to remove. Null leaves the choice to the labeller. @type {number[] | null} */
  exclude: null,
  start: 0,
  seconds: 10,
  gain: 1,
  channel: '',
};

/** @returns {import('./api.js').Query} */
export function cleaningQuery() {
  const form = new FormData(byId('cleaning'));
  const exclude = state.exclude?.length === 0 ? 'none' : state.exclude?.join(',');
  return { ...Object.fromEntries(form), bad: form.getAll('bad'), exclude };
}

/** @returns {import('./api.js').Query} */
export const windowQuery = () => ({ file: state.file, ...cleaningQuery(), start: state.start, seconds: state.seconds });

/** Returns the start of the block in which the window lies. @returns {number} */
export const blockStart = () => Math.floor(state.start / state.recording.block_seconds) * state.recording.block_seconds;
