// Moving the window: by its controls, the keyboard, dragging and the wheel.
import { attempt } from './api.js';
import { clean } from './cleaning.js';
import { byId } from './dom.js';
import { drawScalp, drawSpectrum } from './scalp.js';
import { blockStart, state } from './state.js';
import { drawTraces, margin } from './traces.js';

let [drawing, stale] = [false, false];

/** While one drawing is under way, any number of moves make just one more. */
export async function refresh() {
  stale = true;
  if (drawing || !state.cleaning) {
    return;
  }
  try {
    for (drawing = true; stale && state.cleaning;) {
      stale = false;
      Object.assign(byId('scroll'), { max: Math.max(0, state.recording.seconds - state.seconds), value: state.start });
      await Promise.all([drawTraces(), drawScalp(), drawSpectrum()]).catch(error => error.name === 'AbortError' || Promise.reject(error));
    }
  } finally {
    drawing = false;
  }
}

/** @param {number} start @param {number} seconds */
export function move(start, seconds = state.seconds) {
  return attempt(async () => {
    const block = blockStart();
    state.seconds = seconds;
    state.start = Math.round(100 * Math.max(0, Math.min(start || 0, state.recording.seconds - seconds))) / 100;
    [byId('start').value, byId('seconds').value] = [state.start, seconds];
    if (blockStart() !== block) {
      state.exclude = null;
      await clean();
    }
    await refresh();
  });
}

export function connectWindow() {
  const box = byId('traces');
  const keys = {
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
  box.onkeydown = event => {
    if (Object.hasOwn(keys, event.key) && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      keys[event.key]();
    }
  };
  box.addEventListener('wheel', event => {
    event.preventDefault();
    return event.ctrlKey ? zoom(Math.sign(event.deltaY)) : move(state.start + (event.deltaX + event.deltaY) * state.seconds / 1000);
  }, { passive: false });
  box.onpointerdown = down => {
    const from = state.start;
    box.setPointerCapture(down.pointerId);
    box.onpointermove = event => move(from - (event.clientX - down.clientX) / (box.clientWidth - margin.l - margin.r) * state.seconds);
  };
  box.onlostpointercapture = () => { box.onpointermove = null; };
  byId('scroll').oninput = byId('start').onchange = event => move(Number(event.target.value));
  byId('seconds').onchange = event => move(state.start, Number(event.target.value));
  byId('larger').onclick = keys.ArrowUp;
  byId('smaller').onclick = keys.ArrowDown;
  byId('view').onchange = () => attempt(refresh);
  byId('scalp').onchange = () => attempt(drawScalp);
  new ResizeObserver(() => refresh().catch(() => {})).observe(box);
}

/** @param {number} factor */
function magnify(factor) {
  state.gain *= factor;
  return attempt(refresh);
}

/** About the window's middle. @param {number} steps */
function zoom(steps) {
  const seconds = Number(byId('seconds').options[byId('seconds').selectedIndex + steps]?.value ?? state.seconds);
  return move(state.start + (state.seconds - seconds) / 2, seconds);
}
