// Names, labels and annotations come from users' files. They enter the page only through these, as text.

/** @param {string} id @returns {any} */
export const byId = id => document.getElementById(id);

/**
 * @param {string} tag @param {object} properties Those with a hyphen are attributes. @param {...(Node | string | false | null)} children
 * @returns {any}
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes('-')) {
      made.setAttribute(name, String(value));
    } else {
      Object.assign(name === 'style' ? made.style : made, name === 'style' ? value : { [name]: value });
    }
  }
  made.append(...children.filter(Boolean));
  return made;
}

/** Plotly reads tags and links in its texts. @param {string} text @returns {string} */
export const plain = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** @param {number} seconds @returns {string} */
export function clock(seconds) {
  const [hours, minutes, rest] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, Math.floor(seconds % 60)];
  return [...(hours ? [hours, String(minutes).padStart(2, '0')] : [minutes]), String(rest).padStart(2, '0')].join(':');
}

/** @param {string[]} warnings @param {string[]} notices @returns {HTMLElement[]} */
export const notes = (warnings, notices) => [...warnings.map(text => element('li', { className: 'warning' }, text)), ...notices.map(text => element('li', {}, text))];

export const still = { staticPlot: true, responsive: true };

export const font = { family: 'system-ui, Helvetica, Arial, sans-serif', size: 11, color: '#1b2733' };
