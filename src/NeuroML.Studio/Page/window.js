// Moves the window by its controls, the keyboard, dragging and the wheel.
import { attempt } from './api.js';
import { clean } from './cleaning.js';
import { byId } from './dom.js';
import { drawScalp, drawSpectrum } from './scalp.js';
import { blockStart, state } from './state.js';
import { drawTraces, margin } from './traces.js';

/** Turning the wheel by this many pixels scrolls by one window. */
const wheelPixelsPerWindow = 1000;

let isDrawing = false;
let isStale = false;

/** Redraws the window. While one drawing is under way, any number of calls lead to just one more. */
export async function refresh() {
  isStale = true;
  if (isDrawing) {
    return;
  }
  isDrawing = true;
  try {
    while (isStale && state.cleaning) {
      isStale = false;
      await draw();
    }
  } finally {
    isDrawing = false;
  }
}

/** @param {number} start @param {number} seconds */
export function move(start, seconds = state.seconds) {
  return attempt(async () => {
    const previousBlock = blockStart();
    const clamped = Math.max(0, Math.min(start || 0, state.recording.seconds - seconds));
    state.seconds = seconds;
    state.start = Math.round(100 * clamped) / 100;
    byId('start').value = state.start;
    byId('seconds').value = seconds;
    if (blockStart() !== previousBlock) {
      state.exclude = null;
      await clean();
    }
    await refresh();
  });
}

export function connectWindow() {
  const box = byId('traces');
  box.onkeydown = onKey;
  box.addEventListener('wheel', onWheel, { passive: false });
  box.onpointerdown = startDragging;
  box.onlostpointercapture = () => { box.onpointermove = null; };
  byId('scroll').oninput = event => move(Number(event.target.value));
  byId('start').onchange = event => move(Number(event.target.value));
  byId('seconds').onchange = event => move(state.start, Number(event.target.value));
  byId('larger').onclick = keyActions.ArrowUp;
  byId('smaller').onclick = keyActions.ArrowDown;
  byId('view').onchange = () => attempt(refresh);
  byId('scalp').onchange = () => attempt(drawScalp);
  // An error here has been shown already, when the same window was first drawn.
  new ResizeObserver(() => refresh().catch(() => {})).observe(box);
}

const keyActions = {
  ArrowRight: () => move(state.start + state.seconds / 10),
  ArrowLeft: () => move(state.start - state.seconds / 10),
  PageDown: () => move(state.start + state.seconds),
  PageUp: () => move(state.start - state.seconds),
  Home: () => move(0),
  End: () => move(Infinity),
  ArrowUp: () => magnify(Math.SQRT2),
  ArrowDown: () => magnify(Math.SQRT1_2),
  '+': () => zoom(-1),
  '=': () => zoom(-1),
  '-': () => zoom(1),
};

async function draw() {
  byId('scroll').max = Math.max(0, state.recording.seconds - state.seconds);
  byId('scroll').value = state.start;
  try {
    await Promise.all([drawTraces(), drawScalp(), drawSpectrum()]);
  } catch (error) {
    if (error.name !== 'AbortError') {
      throw error;
    }
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (Object.hasOwn(keyActions, event.key) && !hasModifier) {
    event.preventDefault();
    keyActions[event.key]();
  }
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  if (event.ctrlKey) {
    zoom(Math.sign(event.deltaY));
  } else {
    move(state.start + (event.deltaX + event.deltaY) * state.seconds / wheelPixelsPerWindow);
  }
}

/** @param {PointerEvent} down */
function startDragging(down) {
  const box = byId('traces');
  const from = state.start;
  box.setPointerCapture(down.pointerId);
  box.onpointermove = event => {
    const plotWidth = box.clientWidth - margin.l - margin.r;
    move(from - (event.clientX - down.clientX) / plotWidth * state.seconds);
  };
}

/** @param {number} factor */
function magnify(factor) {
  state.gain *= factor;
  return attempt(refresh);
}

/** Changes the window's length by some steps of its list, and keeps its middle. @param {number} steps */
function zoom(steps) {
  const list = byId('seconds');
  const seconds = Number(list.options[list.selectedIndex + steps]?.value ?? state.seconds);
  return move(state.start + (state.seconds - seconds) / 2, seconds);
}
