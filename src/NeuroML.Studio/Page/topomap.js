// Draws a scalp map with the outline of a head. The viewer and the live page share it.
import { staticPlot } from './dom.js';

const panelColour = '#f5f7f9';
const outline = { color: '#1b2733', width: 1.3 };
const contourCount = 8;

// The head is drawn a little inside the image, whose outermost pixels are steps.
const headShare = 0.955;

/** Half the plot's width, in head radii. It leaves room for the nose. */
const plotReach = 1.12;

/** Electrodes at or beyond the rim are drawn this far out, in head radii. */
const outermostElectrode = 0.9;

/** @typedef {{name: string, x: number | null, y: number | null, value: number}} Electrode */
/** @typedef {{unit: string, radius: number, map: (number | null)[][], electrodes: Electrode[]}} Topomap */

/** Returns the ends of a map's colour scale. @param {Topomap} topomap @returns {{low: number, high: number}} */
export function valueRange(topomap) {
  const values = topomap.electrodes.map(electrode => electrode.value);
  // The scale must have some width even if all values are equal.
  return { low: Math.min(...values), high: Math.max(...values) + 1e-6 };
}

/** @param {HTMLElement} box @param {Topomap} topomap */
export function drawTopomap(box, topomap) {
  const head = headShare * topomap.radius;
  const axis = { visible: false, range: [-plotReach * head, plotReach * head] };
  const hasMap = topomap.map.length > 0;
  const layout = {
    margin: { l: 0, r: 0, t: 0, b: 0 },
    xaxis: axis,
    yaxis: { ...axis },
    paper_bgcolor: '#0000',
    plot_bgcolor: '#0000',
    shapes: hasMap ? headShapes(head, box) : [],
  };
  return Plotly.react(box, hasMap ? [contours(topomap)] : [], layout, staticPlot);
}

/** Returns the CSS position of an electrode over the plot. @param {Topomap} topomap @param {Electrode} electrode */
export function electrodePosition(topomap, { x, y }) {
  const head = headShare * topomap.radius;
  const percentPerUnit = 50 / (plotReach * head) * Math.min(1, outermostElectrode * head / Math.hypot(x, y));
  return { left: `${50 + percentPerUnit * x}%`, top: `${50 - percentPerUnit * y}%` };
}

/** @param {Topomap} topomap */
function contours(topomap) {
  const { low, high } = valueRange(topomap);
  const size = topomap.map.length;
  const centres = topomap.map.map((_, i) => (2 * i + 1 - size) / size * topomap.radius);
  return {
    type: 'contour',
    x: centres,
    y: centres.map(y => -y),
    z: topomap.map,
    colorscale: 'Viridis',
    showscale: false,
    zmin: low,
    zmax: high,
    contours: { coloring: 'heatmap', start: low, end: high, size: (high - low) / contourCount },
    line: { color: '#00000055', width: 0.7 },
  };
}

/** @param {number} head @param {HTMLElement} box */
function headShapes(head, box) {
  const ring = (radius, line) => ({ type: 'circle', x0: -radius, x1: radius, y0: -radius, y1: radius, line });
  // A wide ring in the panel's colour hides the steps of the outermost pixels.
  const mask = ring(1.06 * head, { color: panelColour, width: 0.054 * box.clientWidth });
  const nose = { type: 'path', path: `M${-0.11 * head},${0.99 * head}L0,${1.11 * head}L${0.11 * head},${0.99 * head}`, line: outline };
  return [mask, ring(head, outline), nose];
}
