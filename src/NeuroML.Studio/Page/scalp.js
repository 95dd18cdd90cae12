// The window's topomap, and the chosen electrode's spectrum.
import { ask, attempt, url } from './api.js';
import { byId, clock, element, font, plain, still } from './dom.js';
import { state, windowQuery } from './state.js';
import { drawTraces } from './traces.js';

const [panel, reach, mostNames] = ['#f5f7f9', 1.12, 34];

export async function drawScalp() {
  const band = byId('bands').querySelector(':checked').value;
  const reply = await ask('topomap', url('topomap', { ...windowQuery(), band, method: byId('method').value, relative: byId('relative').value }));
  const values = reply.electrodes.map(own => own.value);
  const [low, high, size, head] = [Math.min(...values), Math.max(...values) + 1e-6, reply.map.length, 0.955 * reply.radius];
  const axis = reply.map.map((_, i) => (2 * i + 1 - size) / size * reply.radius);
  const ring = (radius, color, width) => ({ type: 'circle', x0: -radius, x1: radius, y0: -radius, y1: radius, line: { color, width } });
  const hidden = { visible: false, range: [-reach * head, reach * head] };
  await Plotly.react('topomap', size === 0 ? [] : [{
    type: 'contour', x: axis, y: axis.map(y => -y), z: reply.map, colorscale: 'Viridis', showscale: false, zmin: low, zmax: high,
    contours: { coloring: 'heatmap', start: low, end: high, size: (high - low) / 8 }, line: { color: '#00000055', width: 0.7 },
  }], {
    margin: { l: 0, r: 0, t: 0, b: 0 }, xaxis: hidden, yaxis: hidden, paper_bgcolor: '#0000', plot_bgcolor: '#0000',
    // The wide ring hides the steps of the outermost pixels.
    shapes: size === 0 ? [] : [
      ring(1.06 * head, panel, 12.5), ring(head, '#1b2733', 1.3),
      { type: 'path', path: `M${-0.11 * head},${0.99 * head}L0,${1.11 * head}L${0.11 * head},${0.99 * head}`, line: { color: '#1b2733', width: 1.3 } },
    ],
  }, still);
  showElectrodes(reply, head);
  byId('span').textContent = `${clock(state.start)} to ${clock(Math.min(state.recording.seconds, state.start + state.seconds))}` + (size ? ', nose up' : ': too few channels have a place for a map');
  [byId('low').textContent, byId('high').textContent] = [low.toFixed(1), `${high.toFixed(1)} ${reply.unit}`];
}

export async function drawSpectrum() {
  const reply = await ask('spectrum', url('spectrum', { ...windowQuery(), channel: state.channel }));
  const top = Math.max(...reply.cleaned, ...reply.raw);
  await Plotly.react('spectrum', [
    { x: reply.hz, y: reply.raw, name: 'raw', mode: 'lines', line: { color: '#e0935a', width: 1 } },
    { x: reply.hz, y: reply.cleaned, name: `${plain(reply.channel)}, cleaned`, mode: 'lines', line: { color: '#1b3a57', width: 1.4 } },
  ], {
    margin: { l: 46, r: 6, t: 4, b: 20 }, font, paper_bgcolor: '#0000', legend: { x: 1, y: 1, xanchor: 'right', orientation: 'h', bgcolor: '#0000' },
    xaxis: { ticksuffix: ' Hz', zeroline: false }, yaxis: { ticksuffix: ' dB', zeroline: false, range: [top - 50, top + 5], nticks: 4 },
  }, still);
  byId('spectrum').setAttribute('aria-label', `The spectrum of ${reply.channel}`);
}

/** The buttons stay while the montage does, so that the keyboard keeps its place. @param {any} reply @param {number} head */
function showElectrodes(reply, head) {
  const [box, placed] = [byId('electrodes'), reply.map.length > 0];
  const shown = reply.electrodes.filter(own => !placed || own.x !== null);
  box.className = !placed ? 'unplaced' : shown.length > mostNames ? 'dense' : '';
  if (shown.length !== box.children.length || shown.some((own, i) => box.children[i].textContent !== own.name)) {
    box.replaceChildren(...shown.map(own => element('button', { onclick: () => attempt(() => choose(own.name)) }, own.name)));
  }
  shown.forEach((own, i) => {
    const inward = 50 / (reach * head) * Math.min(1, 0.9 * head / Math.hypot(own.x, own.y));
    Object.assign(box.children[i].style, { left: `${50 + inward * own.x}%`, top: `${50 - inward * own.y}%` });
    box.children[i].title = `${own.value.toFixed(1)} ${reply.unit}`;
  });
  markChosen();
}

/** @param {string} channel */
function choose(channel) {
  state.channel = channel;
  markChosen();
  return Promise.all([drawSpectrum(), drawTraces()]);
}

function markChosen() {
  for (const button of byId('electrodes').children) {
    button.setAttribute('aria-pressed', String(button.textContent === state.channel));
  }
}
