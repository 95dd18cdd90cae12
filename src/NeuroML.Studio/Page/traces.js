// Draws the traces, with their annotations, bad channels and rejected epochs.
import { request, url } from './api.js';
import { byId, escapeMarkup, font } from './dom.js';
import { state, windowQuery } from './state.js';

const traceColour = '#1b3a57';
const rawColour = '#e0935a';
const badColour = '#c2410c';
const annotationColour = '#6d28d9';
const mostLabels = 30;
const mostAnnotations = 300;
const longestLabel = 60;

/** At a gain of 1, two rows lie this many robust standard deviations apart. */
const deviationsPerRow = 8;

export const margin = { l: 64, r: 8, t: 18, b: 22 };

export async function drawTraces() {
  const view = byId('view').value;
  const box = byId('traces');
  const query = {
    ...windowQuery(),
    points: Math.min(4000, Math.max(200, Math.round(1.5 * box.clientWidth))),
    raw: view === 'raw' || view === 'both',
    split: view === 'bands' ? state.channel : null,
  };
  const reply = await request('traces', url('traces', query));
  const stop = reply.start + state.seconds;
  const rowMicrovolts = Number((deviationsPerRow * state.cleaning.microvolts / state.gain).toPrecision(2));
  const repaired = new Set(state.cleaning.bad_channels.map(bad => bad.channel));

  const lines = [];
  if (query.raw) {
    lines.push(stackedLine(reply, 'raw', rowMicrovolts, view === 'raw' ? traceColour : rawColour, () => true));
  }
  if (view !== 'raw') {
    lines.push(stackedLine(reply, 'values', rowMicrovolts, traceColour, name => !repaired.has(name)));
    lines.push(stackedLine(reply, 'values', rowMicrovolts, badColour, name => repaired.has(name)));
  }

  const marks = marksBetween(reply.start, stop);
  const labelled = marks.slice(0, mostLabels);
  const layout = {
    margin,
    font,
    showlegend: false,
    width: box.clientWidth,
    height: box.clientHeight,
    xaxis: { range: [reply.start, stop], gridcolor: '#e8ecf0', zeroline: false, ticksuffix: ' s', exponentformat: 'none' },
    yaxis: {
      range: [0.2 - reply.traces.length, 0.8],
      showgrid: false,
      zeroline: false,
      tickvals: reply.traces.map((_, row) => -row),
      ticktext: reply.traces.map(trace => rowLabel(trace.name, repaired.has(trace.name))),
    },
    shapes: marks.map(markShape),
    annotations: labelled.map(mark => markLabel(mark, reply.start)),
  };
  await Plotly.react(box, lines, layout, { staticPlot: true });
  byId('scale').textContent = `${rowMicrovolts} µV a row`;
  box.setAttribute('aria-label', `EEG traces from ${reply.start} s to ${stop} s. ${labelled.map(mark => mark.text).join('; ')}`);
}

/**
 * Joins several traces into one line with breaks, which Plotly draws far faster than a line for each.
 * @param {any} reply
 * @param {'values' | 'raw'} key
 * @param {number} rowMicrovolts
 * @param {string} colour
 * @param {(name: string) => boolean} includes
 */
function stackedLine(reply, key, rowMicrovolts, colour, includes) {
  const x = [];
  const y = [];
  reply.traces.forEach((trace, row) => {
    if (!includes(trace.name)) {
      return;
    }
    trace[key].forEach((value, i) => {
      x.push(reply.start + i * reply.step_seconds);
      y.push(value === null ? null : value / rowMicrovolts - row);
    });
    x.push(null);
    y.push(null);
  });
  return { x, y, name: key, mode: 'lines', line: { color: colour, width: 0.9 } };
}

/** @param {string} name @param {boolean} isRepaired @returns {string} */
function rowLabel(name, isRepaired) {
  if (isRepaired) {
    return `<span style="color:${badColour}">✕ ${escapeMarkup(name)}</span>`;
  }
  return name === state.channel ? `<b>${escapeMarkup(name)}</b>` : escapeMarkup(name);
}

/** @typedef {{onset: number, duration: number, text: string, colour: string, y: number}} Mark */

/** Returns the rejected epochs, labelled at the bottom, and the annotations, labelled at the top. @returns {Mark[]} */
function marksBetween(start, stop) {
  const isInView = ({ onset, duration }) => onset < stop && (onset >= start || onset + duration > start);
  const rejected = state.cleaning.rejected_epochs.filter(isInView);
  const annotations = state.recording.annotations.filter(isInView).slice(0, mostAnnotations);
  return [
    ...rejected.map(epoch => ({ ...epoch, text: `rejected: ${epoch.reason}`, colour: badColour, y: 0 })),
    ...annotations.map(annotation => ({ ...annotation, colour: annotationColour, y: 1 })),
  ];
}

/** @param {Mark} mark */
function markShape({ onset, duration, colour }) {
  return {
    type: 'rect',
    x0: onset,
    x1: onset + duration,
    yref: 'paper',
    y0: 0,
    y1: 1,
    layer: 'below',
    fillcolor: `${colour}14`,
    line: { color: `${colour}88`, width: 1 },
  };
}

/** @param {Mark} mark @param {number} windowStart */
function markLabel({ onset, text, colour, y }, windowStart) {
  return {
    x: Math.max(onset, windowStart),
    yref: 'paper',
    y,
    xanchor: 'left',
    yanchor: 'bottom',
    showarrow: false,
    bgcolor: '#ffffffcc',
    text: escapeMarkup(text.slice(0, longestLabel)),
    font: { color: colour },
  };
}
