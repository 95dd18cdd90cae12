// The cleaning controls, and what the cleaning found.
import { ask, attempt, url } from './api.js';
import { byId, element, notes } from './dom.js';
import { cleaningQuery, state } from './state.js';
import { refresh } from './window.js';

/** For a recording that has just been opened. */
export function resetCleaning() {
  const reference = byId('cleaning').elements.reference;
  const chosen = reference.value;
  state.exclude = null;
  byId('bad').replaceChildren(...state.recording.channels.map(name => element('label', {}, element('input', { type: 'checkbox', name: 'bad', value: name }), name)));
  byId('references').replaceChildren(...state.recording.channels.map(name => new Option(name, name)));
  reference.value = [...reference.options].some(option => option.value === chosen) ? chosen : 'average';
}

export function linkPipeline() {
  byId('save').href = url('pipeline', cleaningQuery());
}

export async function clean() {
  linkPipeline();
  const reply = await ask('cleaning', url('cleaning', { file: state.file, ...cleaningQuery(), start: state.start }), 'Cleaning…');
  state.cleaning = reply;
  state.channel = reply.channels.includes(state.channel) ? state.channel : reply.channels.includes('Cz') ? 'Cz' : reply.channels[0];
  byId('notes').replaceChildren(...notes([...state.recording.warnings, ...reply.warnings], reply.notices));
  const focused = [...byId('components').children].indexOf(document.activeElement);
  byId('unmixed').hidden = reply.components.length === 0;
  byId('components').replaceChildren(...reply.components.map(own => element(
    'button',
    { 'aria-pressed': own.excluded, title: `${(100 * own.variance_share).toFixed(1)}% of the variance`, onclick: () => attempt(() => toggle(reply.components, own.number)) },
    own.map.length > 0 && picture(own.map),
    `${own.number} ${own.label}`,
    element('small', {}, `${Math.round(100 * own.confidence)}% sure`))));
  byId('components').children[focused]?.focus();
}

/** @param {{number: number, excluded: boolean}[]} components @param {number} number */
async function toggle(components, number) {
  state.exclude = components.filter(own => own.excluded !== (own.number === number)).map(own => own.number);
  await clean();
  await refresh();
}

/** Blue below 0 and red above. @param {(number | null)[][]} rows @returns {HTMLCanvasElement} */
function picture(rows) {
  const [canvas, values] = [element('canvas', { width: rows.length, height: rows.length }), rows.flat()];
  const most = Math.max(1e-9, ...values.map(Math.abs));
  const pixels = values.flatMap(value => [...(value < 0 ? [33, 102, 172] : [178, 24, 43]).map(end => 247 + (end - 247) * Math.abs(value) / most), 255]);
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(pixels), rows.length), 0, 0);
  return canvas;
}
