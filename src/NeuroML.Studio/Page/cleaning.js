// Connects the cleaning controls, and shows what the cleaning found.
import { attempt, request, url } from './api.js';
import { byId, element, noteItems } from './dom.js';
import { cleaningQuery, state } from './state.js';
import { refresh } from './window.js';

const negativeRgb = [33, 102, 172];
const positiveRgb = [178, 24, 43];
const zeroGrey = 247;

/** Offers the channels of a recording that has just been opened. */
export function resetCleaning() {
  const { channels } = state.recording;
  const reference = byId('cleaning').elements.reference;
  const chosen = reference.value;
  const checkbox = name => element('label', {}, element('input', { type: 'checkbox', name: 'bad', value: name }), name);
  state.exclude = null;
  byId('bad').replaceChildren(...channels.map(checkbox));
  byId('references').replaceChildren(...channels.map(name => new Option(name, name)));
  reference.value = [...reference.options].some(option => option.value === chosen) ? chosen : 'average';
}

export function linkPipeline() {
  byId('save').href = url('pipeline', cleaningQuery());
}

export async function clean() {
  linkPipeline();
  const reply = await request('cleaning', url('cleaning', { file: state.file, ...cleaningQuery(), start: state.start }), 'Cleaning…');
  state.cleaning = reply;
  state.channel = [state.channel, 'Cz'].find(name => reply.channels.includes(name)) ?? reply.channels[0];
  byId('notes').replaceChildren(...noteItems([...state.recording.warnings, ...reply.warnings], reply.notices));
  showComponents(reply.components);
}

/** @param {any[]} components */
function showComponents(components) {
  const box = byId('components');
  const focused = [...box.children].indexOf(document.activeElement);
  byId('unmixed').hidden = components.length === 0;
  box.replaceChildren(...components.map(component => element(
    'button',
    {
      'aria-pressed': component.excluded,
      title: `${(100 * component.variance_share).toFixed(1)}% of the variance`,
      onclick: () => attempt(() => toggle(components, component)),
    },
    component.map.length > 0 && componentMap(component.map),
    `${component.number} ${component.label}`,
    element('small', {}, `${Math.round(100 * component.confidence)}% sure`))));
  box.children[focused]?.focus();
}

/** @param {{number: number, excluded: boolean}[]} components @param {{number: number, excluded: boolean}} clicked */
async function toggle(components, clicked) {
  const isExcluded = component => component === clicked ? !component.excluded : component.excluded;
  state.exclude = components.filter(isExcluded).map(component => component.number);
  await clean();
  await refresh();
}

/** Draws a map in blue below 0 and in red above. @param {(number | null)[][]} rows @returns {HTMLCanvasElement} */
function componentMap(rows) {
  const values = rows.flat();
  const scale = Math.max(1e-9, ...values.map(Math.abs));
  const pixels = values.flatMap(value => {
    const strength = Math.abs(value) / scale;
    const rgb = (value < 0 ? negativeRgb : positiveRgb).map(full => zeroGrey + (full - zeroGrey) * strength);
    return [...rgb, 255];
  });
  const canvas = element('canvas', { width: rows.length, height: rows.length });
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(pixels), rows.length), 0, 0);
  return canvas;
}
