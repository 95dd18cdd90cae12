// Requests to the server, and what the page shows while they run or if they fail.
import { byId } from './dom.js';

/** @typedef {Record<string, string | number | boolean | string[] | null | undefined>} Query */

/** @type {Map<string, AbortController>} */
const running = new Map();

/** @type {Map<AbortController, string>} */
const labels = new Map();

/** @param {string} route @param {Query} query @returns {string} */
export function url(route, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value].flat().filter(one => one != null && one !== '').map(one => [name, String(one)]));
  return `api/${route}?${new URLSearchParams(pairs)}`;
}

/**
 * A later request in the same lane ends an earlier one, so that a slow answer never replaces a newer one.
 * @param {string} lane @param {string} address @param {string} label Shown if it takes long. @param {RequestInit} options
 * @returns {Promise<any>}
 */
export async function ask(lane, address, label = '', options = {}) {
  running.get(lane)?.abort();
  const controller = new AbortController();
  running.set(lane, controller);
  labels.set(controller, label);
  showBusy();
  try {
    const response = await fetch(address, { ...options, signal: controller.signal });
    const body = await response.json();
    controller.signal.throwIfAborted();
    if (!response.ok) {
      throw new Error(body.error);
    }
    return body;
  } finally {
    labels.delete(controller);
    showBusy();
  }
}

export function abortAll() {
  running.forEach(controller => controller.abort());
}

/** @param {Error} error @returns {string} Empty for a request that a later one has replaced. */
export function describe(error) {
  return error.name === 'AbortError' ? '' : error instanceof TypeError && /fetch|network|load/i.test(error.message) ? 'The studio does not answer. Is it still running?' : error.message;
}

/** Runs what the user asked for, and shows its fault. @param {() => Promise<unknown> | void} work */
export async function attempt(work) {
  byId('error').hidden = true;
  try {
    await work();
  } catch (error) {
    if (describe(error)) {
      Object.assign(byId('error'), { textContent: describe(error), hidden: false });
    }
  }
}

function showBusy() {
  byId('busy').textContent = [...new Set(labels.values())].filter(Boolean).join(' ');
  document.body.setAttribute('aria-busy', String(labels.size > 0));
}
