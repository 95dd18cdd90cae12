// Draws one prediction. The viewer and the live page share it.
import { barChart } from './dom.js';

/**
 * @typedef {object} Model
 * @property {string} path
 * @property {string | null} label_column
 * @property {string[]} classes
 * @property {boolean} simulated
 * @property {string | null} verdict
 */

// These are Okabe and Ito's colours, lightened to carry text.
const classColours = ['#8cc4e6', '#f0b183', '#86d3bc', '#e3b5cf', '#f2d27f', '#b9c2cb'];
const noAnswerColour = '#e4e8ec';

/** @param {Model} model @param {string | null} label @returns {string} */
export function classColour(model, label) {
  return label === null ? noAnswerColour : classColours[model.classes.indexOf(label) % classColours.length];
}

/** Returns the answer in a word. @param {any} prediction @returns {string} */
export function headline(prediction) {
  return prediction.label ?? 'no answer';
}

/** Returns the probability of each class as a bar. @param {Model} model @param {any} prediction @returns {HTMLElement} */
export function details(model, prediction) {
  return barChart(Object.entries(prediction.probabilities).map(([name, probability]) => ({
    name,
    share: probability,
    colour: classColour(model, name),
    text: `${Math.round(100 * probability)}%`,
  })));
}
