// The traces, with their annotations, bad channels and rejected epochs.
import { ask, url } from './api.js';
import { byId, font, plain, still } from './dom.js';
import { state, windowQuery } from './state.js';

const [ink, faint, bad, mark] = ['#1b3a57', '#e0935a', '#c2410c', '#6d28d9'];
const mostLabels = 30;

export const margin = { l: 64, r: 8, t: 18, b: 22 };

export async function drawTraces() {
  const [view, box] = [byId('view').value, byId('traces')];
  const points = Math.min(4000, Math.max(200, Math.round(1.5 * box.clientWidth)));
  const reply = await ask('traces', url('traces', { ...windowQuery(), points, raw: view === 'raw' || view === 'both', split: view === 'bands' ? state.channel : null }));
  const [stop, rowMicrovolts] = [reply.start + state.seconds, Number((8 * state.cleaning.microvolts / state.gain).toPrecision(2))];
  const repaired = new Set(state.cleaning.bad_channels.map(own => own.channel));

  // One line with breaks draws far faster than one for each channel.
  const line = (key, color, takes = _ => true) => {
    const rows = reply.traces.map((trace, row) => ({ trace, row })).filter(({ trace }) => takes(trace.name));
    return {
      x: rows.flatMap(({ trace }) => [...trace[key].map((_, i) => reply.start + i * reply.step_seconds), null]),
      y: rows.flatMap(({ trace, row }) => [...trace[key].map(value => value === null ? null : value / rowMicrovolts - row), null]),
      name: key, mode: 'lines', line: { color, width: 0.9 },
    };
  };
  const lines = [
    ...(view === 'both' || view === 'raw' ? [line('raw', view === 'raw' ? ink : faint)] : []),
    ...(view === 'raw' ? [] : [line('values', ink, name => !repaired.has(name)), line('values', bad, name => repaired.has(name))]),
  ];
  const within = own => own.onset < stop && (own.onset >= reply.start || own.onset + own.duration > reply.start);
  const marks = [
    ...state.cleaning.rejected_epochs.filter(within).map(own => ({ ...own, text: `rejected: ${own.reason}`, colour: bad, y: 0 })),
    ...state.recording.annotations.filter(within).slice(0, 10 * mostLabels).map(own => ({ ...own, colour: mark, y: 1 })),
  ];
  await Plotly.react(box, lines, {
    margin, font, showlegend: false, width: box.clientWidth, height: box.clientHeight,
    xaxis: { range: [reply.start, stop], gridcolor: '#e8ecf0', zeroline: false, ticksuffix: ' s', exponentformat: 'none' },
    yaxis: {
      range: [0.2 - reply.traces.length, 0.8], showgrid: false, zeroline: false, tickvals: reply.traces.map((_, row) => -row),
      ticktext: reply.traces.map(({ name }) => repaired.has(name) ? `<span style="color:${bad}">✕ ${plain(name)}</span>` : name === state.channel ? `<b>${plain(name)}</b>` : plain(name)),
    },
    shapes: marks.map(own => ({
      type: 'rect', x0: own.onset, x1: own.onset + own.duration, yref: 'paper', y0: 0, y1: 1, layer: 'below', fillcolor: `${own.colour}14`, line: { color: `${own.colour}88`, width: 1 },
    })),
    annotations: marks.slice(0, mostLabels).map(own => ({
      x: Math.max(own.onset, reply.start), yref: 'paper', y: own.y, xanchor: 'left', yanchor: 'bottom', showarrow: false, bgcolor: '#ffffffcc',
      text: plain(own.text.slice(0, 60)), font: { color: own.colour },
    })),
  }, { staticPlot: still.staticPlot });
  byId('scale').textContent = `${rowMicrovolts} µV a row`;
  box.setAttribute('aria-label', `EEG traces from ${reply.start} s to ${stop} s. ${marks.slice(0, mostLabels).map(own => own.text).join('; ')}`);
}
