// What is being looked at.
import { byId } from './dom.js';

export const state = {
  /** A path in the folder, or an upload. */
  file: '',
  /** @type {{name: string, format: string, sample_rate: number, seconds: number, block_seconds: number, channels: string[], simulated: boolean, warnings: string[], annotations: {onset: number, duration: number, text: string}[]} | null} */
  recording: null,
  /** @type {{channels: string[], microvolts: number, bad_channels: {channel: string, reason: string}[], rejected_epochs: {onset: number, duration: number, reason: string}[]} | null} */
  cleaning: null,
  /** @type {number[] | null} Null leaves the choice to the labeller. */
  exclude: null,
  start: 0,
  seconds: 10,
  gain: 1,
  channel: '',
};

/** @returns {import('./api.js').Query} */
export function cleaningQuery() {
  const form = new FormData(byId('cleaning'));
  return { ...Object.fromEntries(form), bad: form.getAll('bad'), exclude: state.exclude && (state.exclude.join(',') || 'none') };
}

/** @returns {import('./api.js').Query} */
export const windowQuery = () => ({ file: state.file, ...cleaningQuery(), start: state.start, seconds: state.seconds });

/** Where the block begins that the window lies in. @returns {number} */
export const blockStart = () => Math.floor(state.start / state.recording.block_seconds) * state.recording.block_seconds;
