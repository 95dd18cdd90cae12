// Sends requests to the server, and shows that they are running or have failed.
import { byId } from './dom.js';

/** @typedef {Record<string, string | number | boolean | string[] | null | undefined>} Query */

/** The latest request of each kind. @type {Map<string, AbortController>} */
const latest = new Map();

/** The text that is shown for each running request. @type {Map<AbortController, string>} */
const busyLabels = new Map();

/** Returns the address of a route, without the parameters that are empty. @param {string} route @param {Query} query @returns {string} */
export function url(route, query = {}) {
  const parameters = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat()) {
      if (value != null && value !== '') {
        parameters.append(name, String(value));
      }
    }
  }
  return `api/${route}?${parameters}`;
}

/**
 * Fetches JSON. A later request of the same kind aborts an earlier one, so that a slow answer never replaces a newer one.
 * @param {string} kind
 * @param {string} address
 * @param {string} busyLabel Is shown while the request runs.
 * @param {RequestInit} options
 * @returns {Promise<any>}
 */
export async function request(kind, address, busyLabel = '', options = {}) {
  latest.get(kind)?.abort();
  const controller = new AbortController();
  latest.set(kind, controller);
  busyLabels.set(controller, busyLabel);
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
    busyLabels.delete(controller);
    showBusy();
  }
}

export function abortAll() {
  latest.forEach(controller => controller.abort());
}

/** Returns what to tell the user. It is empty for a request that a later one has replaced. @param {Error} error @returns {string} */
export function errorMessage(error) {
  if (error.name === 'AbortError') {
    return '';
  }
  if (error instanceof TypeError && /fetch|network|load/i.test(error.message)) {
    return 'The studio does not answer. Is it still running?';
  }
  return error.message;
}

/** Runs what the user asked for, and shows its error if it fails. @param {() => Promise<unknown> | void} work */
export async function attempt(work) {
  const banner = byId('error');
  banner.hidden = true;
  try {
    await work();
  } catch (error) {
    const message = errorMessage(error);
    if (message) {
      banner.textContent = message;
      banner.hidden = false;
    }
  }
}

function showBusy() {
  byId('busy').textContent = [...new Set(busyLabels.values())].filter(Boolean).join(' ');
  document.body.setAttribute('aria-busy', String(busyLabels.size > 0));
}
