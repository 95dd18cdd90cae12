// Each model's answer, its timeline and its explanation.
import { ask, attempt, describe, url } from './api.js';
import { byId, clock, element, notes } from './dom.js';
import { blockStart, state } from './state.js';
import { move } from './window.js';

/** @typedef {{path: string, label_column: string | null, classes: string[], simulated: boolean, verdict: string | null, name?: string}} Model */

// Okabe and Ito's colours, lightened to carry text.
const colours = ['#8cc4e6', '#f0b183', '#86d3bc', '#e3b5cf', '#f2d27f', '#b9c2cb'];
const [chosenAtFirst, mostWindows, mostReasons] = [4, 240, 4];

/** @type {{model: Model, chosen: HTMLInputElement, card: HTMLElement, timeline: HTMLElement}[]} */
let cards = [];

/** @param {Model[]} models @param {string[]} damaged */
export function listModels(models, damaged) {
  // Models of one label are told apart by a number.
  const same = model => models.filter(other => other.label_column === model.label_column);
  cards = models.map((model, i) => ({
    model: { ...model, name: (model.label_column ?? 'answer') + (same(model).length > 1 ? ` ${same(model).indexOf(model) + 1}` : '') },
    chosen: element('input', { type: 'checkbox', checked: i < chosenAtFirst, onchange: () => attempt(() => answer(cards[i])) }),
    card: element('article', { className: 'answer' }),
    timeline: element('div', { className: 'timeline', hidden: true }),
  }));
  const hints = damaged.map(path => `${path} is damaged, or is still being copied.`);
  if (models.length + damaged.length === 0) {
    hints.push('This folder holds no model. Make one with neuroml train.');
  }
  byId('answers').replaceChildren(...cards.map(own => own.card), ...hints.map(text => element('p', { className: 'hint' }, text)));
  byId('timelines').replaceChildren(...cards.map(own => own.timeline));
}

export const answerAll = () => Promise.all(cards.map(answer));

/** @param {(typeof cards)[number]} own */
async function answer({ model, chosen, card, timeline }) {
  const { seconds, block_seconds: block } = state.recording;
  const query = { file: state.file, model: model.path, ...(seconds > block ? { start: blockStart(), stop: Math.min(seconds, blockStart() + block) } : {}) };
  const [heading, wasFocused] = [element('h3', {}, element('label', { title: model.path }, chosen, model.name)), document.activeElement === chosen];
  card.replaceChildren(heading, ...(chosen.checked ? [] : [element('small', {}, model.path)]));
  timeline.hidden = true;
  (wasFocused ? chosen : null)?.focus();
  if (!chosen.checked) {
    return;
  }
  try {
    const [reply] = await ask(`predict ${model.path}`, url('predict', query), 'Scoring…');
    const why = element('div');
    heading.append(element('strong', {}, reply.label ?? 'no answer'), ...(reply.low_confidence ? [element('span', { className: 'flag' }, 'low confidence')] : []));
    heading.append(...(Object.keys(reply.probabilities).length ? [element('button', { 'aria-label': `Why: ${model.path}`, onclick: () => attempt(() => explain(query, why)) }, 'Why?')] : []));
    card.append(
      bars(Object.entries(reply.probabilities).map(([name, p]) => [name, p, colour(model, name), `${Math.round(100 * p)}%`])),
      element('ul', { className: 'notes' }, ...notes(reply.warnings.filter(text => !text.startsWith('file: ')), query.stop ? [`Of ${clock(query.start)} to ${clock(query.stop)}.`] : [])),
      why,
      element('details', {}, element('summary', {}, model.path + (model.simulated ? ', trained on simulated data' : '')),
        element('ul', { className: 'notes' }, ...notes([], [model.verdict ?? '', ...reply.notices]))));
    const window = 10 * Math.ceil(seconds / mostWindows / 10);
    drawTimeline(model, timeline, await ask(`timeline ${model.path}`, url('predict', { file: state.file, model: model.path, window }), 'Scoring…'), window);
    timeline.hidden = !chosen.checked;
  } catch (error) {
    card.append(...(describe(error) ? [element('ul', { className: 'notes' }, ...notes([describe(error)], []))] : []));
  }
}

/** @param {Model} model @param {HTMLElement} box @param {any[]} windows @param {number} length */
function drawTimeline(model, box, windows, length) {
  const share = seconds => `${100 * seconds / state.recording.seconds}%`;
  box.replaceChildren(element('span', { title: model.path }, model.name), ...windows.filter(own => own.start === own.event.start).map(({ label, event }) => {
    const title = `${label ?? 'no answer'} from ${clock(event.start)} to ${clock(event.stop)}, in windows of ${length} s`;
    const style = { left: share(event.start), width: share(event.stop - event.start), background: colour(model, label) };
    return element('button', { title, style, 'aria-label': title, onclick: () => move(event.start) }, label ?? 'no answer');
  }));
}

/** @param {import('./api.js').Query} query @param {HTMLElement} box */
async function explain(query, box) {
  const reply = await ask(`explain ${query.model}`, url('explain', query), 'Explaining…');
  const shown = reply.label ?? Object.entries(reply.probabilities).sort((a, b) => b[1] - a[1])[0][0];
  const largest = sums => Object.entries(sums).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])).slice(0, mostReasons);
  const rows = [...largest(reply.shap[shown].by_channel), ...largest(reply.shap[shown].by_band)];
  const most = Math.max(1e-9, ...rows.map(([, value]) => Math.abs(value)));
  box.replaceChildren(
    element('h4', {}, `For and against ${shown} `, element('small', {}, reply.method)),
    bars(rows.map(([name, value]) => [name, Math.abs(value) / most, value < 0 ? '#2166ac' : '#b2182b', `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(2)}`])),
    element('a', { href: url('explain', { ...query, html: true }), target: '_blank' }, 'The whole explanation'));
}

/** @param {Model} model @param {string | null} label @returns {string} */
const colour = (model, label) => label === null ? '#e4e8ec' : colours[model.classes.indexOf(label) % colours.length];

/** @param {[name: string, share: number, colour: string, text: string][]} rows @returns {HTMLElement} */
const bars = rows => element('div', { className: 'bars' }, ...rows.flatMap(([name, share, background, text]) =>
  [element('span', {}, name), element('i', { style: { width: `${100 * share}%`, background } }), element('b', {}, text)]));
