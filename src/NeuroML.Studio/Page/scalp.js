// Shows the window's scalp map, and the spectrum of the chosen electrode.
import { attempt, request, url } from './api.js';
import { byId, clock, element, escapeMarkup, font, staticPlot } from './dom.js';
import { state, windowQuery } from './state.js';
import { drawTopomap, electrodePosition, valueRange } from './topomap.js';
import { drawTraces } from './traces.js';

// The names of more electrodes than this would cover the map, so they are drawn as dots.
const mostNamedElectrodes = 34;
const spectrumRangeDb = 50;

export async function drawScalp() {
  const band = byId('bands').querySelector(':checked').value;
  const query = { ...windowQuery(), band, method: byId('method').value, relative: byId('relative').value };
  const topomap = await request('topomap', url('topomap', query));
  await drawTopomap(byId('topomap'), topomap);
  showElectrodes(topomap);

  const { low, high } = valueRange(topomap);
  const stop = Math.min(state.recording.seconds, state.start + state.seconds);
  const remark = topomap.map.length > 0 ? ', nose up' : ': too few channels have a position for a map';
  byId('span').textContent = `${clock(state.start)} to ${clock(stop)}${remark}`;
  byId('low').textContent = low.toFixed(1);
  byId('high').textContent = `${high.toFixed(1)} ${topomap.unit}`;
}

export async function drawSpectrum() {
  const reply = await request('spectrum', url('spectrum', { ...windowQuery(), channel: state.channel }));
  const peakDb = Math.max(...reply.cleaned, ...reply.raw);
  const cleanedName = `${escapeMarkup(reply.channel)}, cleaned`;
  const lines = [
    { x: reply.hz, y: reply.raw, name: 'raw', mode: 'lines', line: { color: '#e0935a', width: 1 } },
    { x: reply.hz, y: reply.cleaned, name: cleanedName, mode: 'lines', line: { color: '#1b3a57', width: 1.4 } },
  ];
  const layout = {
    margin: { l: 46, r: 6, t: 4, b: 20 },
    font,
    paper_bgcolor: '#0000',
    legend: { x: 1, y: 1, xanchor: 'right', orientation: 'h', bgcolor: '#0000' },
    xaxis: { ticksuffix: ' Hz', zeroline: false },
    yaxis: { ticksuffix: ' dB', zeroline: false, range: [peakDb - spectrumRangeDb, peakDb + 5], nticks: 4 },
  };
  await Plotly.react('spectrum', lines, layout, staticPlot);
  byId('spectrum').setAttribute('aria-label', `The spectrum of ${reply.channel}`);
}

/** The buttons stay while the montage does, so that the keyboard keeps its focus. @param {import('./topomap.js').Topomap} topomap */
function showElectrodes(topomap) {
  const box = byId('electrodes');
  const hasMap = topomap.map.length > 0;
  const electrodes = topomap.electrodes.filter(electrode => !hasMap || electrode.x !== null);
  box.classList.toggle('unplaced', !hasMap);
  box.classList.toggle('dense', hasMap && electrodes.length > mostNamedElectrodes);

  const isSameMontage = electrodes.length === box.children.length
    && electrodes.every(({ name }, i) => box.children[i].textContent === name);
  if (!isSameMontage) {
    box.replaceChildren(...electrodes.map(({ name }) => element('button', { onclick: () => attempt(() => choose(name)) }, name)));
  }
  electrodes.forEach((electrode, i) => {
    Object.assign(box.children[i].style, electrodePosition(topomap, electrode));
    box.children[i].title = `${electrode.value.toFixed(1)} ${topomap.unit}`;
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
