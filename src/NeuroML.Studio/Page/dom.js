// Builds elements. Names, labels and annotations come from users' files, and enter the page only through these functions, as text.

/** @param {string} id @returns {any} */
export const byId = id => document.getElementById(id);

/**
 * @param {string} tag
 * @param {object} properties Those with a hyphen in their name are set as attributes.
 * @param {...(Node | string | false | null)} children Those that are false or null are left out.
 * @returns {any}
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes('-')) {
      node.setAttribute(name, String(value));
    } else if (name === 'style') {
      Object.assign(node.style, value);
    } else {
      node[name] = value;
    }
  }
  node.append(...children.filter(Boolean));
  return node;
}

/** Escapes a text for Plotly, which would read tags and links in it. @param {string} text @returns {string} */
export const escapeMarkup = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Formats a time as 1:05 or 2:01:05. @param {number} seconds @returns {string} */
export function clock(seconds) {
  const twoDigits = number => String(number).padStart(2, '0');
  const hours = Math.floor(seconds / 3600);
  const minutes = Math.floor(seconds / 60) % 60;
  const rest = twoDigits(Math.floor(seconds % 60));
  return hours > 0 ? `${hours}:${twoDigits(minutes)}:${rest}` : `${minutes}:${rest}`;
}

/** Returns the items of a list of notes. @param {string[]} warnings @param {string[]} notices @returns {HTMLElement[]} */
export function noteItems(warnings, notices = []) {
  return [...warnings.map(text => element('li', { className: 'warning' }, text)), ...notices.map(text => element('li', {}, text))];
}

/** @typedef {{name: string, share: number, colour: string, text: string}} Bar */

/** Returns a horizontal bar chart. @param {Bar[]} bars @returns {HTMLElement} */
export function barChart(bars) {
  const cells = bars.flatMap(bar => [
    element('span', {}, bar.name),
    element('i', { style: { width: `${100 * bar.share}%`, background: bar.colour } }),
    element('b', {}, bar.text),
  ]);
  return element('div', { className: 'bars' }, ...cells);
}

export const staticPlot = { staticPlot: true, responsive: true };

export const font = { family: 'system-ui, Helvetica, Arial, sans-serif', size: 11, color: '#1b2733' };
