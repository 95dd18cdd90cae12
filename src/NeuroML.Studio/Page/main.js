// Lists the folder, and opens recordings and uploads.
import { answerAll, listModels } from './answers.js';
import { abortAll, ask, attempt, url } from './api.js';
import { clean, linkPipeline, resetCleaning } from './cleaning.js';
import { byId, clock, element } from './dom.js';
import { state } from './state.js';
import { connectWindow, refresh } from './window.js';

const mostShown = 2000;

/** @type {string[]} */
let recordings = [];

/** @param {string} file */
const discard = file => file.startsWith('upload:') && fetch(url('uploads', { file }), { method: 'DELETE', keepalive: true }).catch(() => {});

/** A file that cannot be read leaves the one before on the page. @param {string} file */
async function open(file) {
  const recording = await ask('recording', url('recording', { file }), 'Reading…').catch(error => {
    discard(file);
    throw error;
  });
  abortAll();
  discard(state.file);
  Object.assign(state, { file, recording, cleaning: null, start: 0, gain: 1 });
  [byId('recordings').value, byId('start').value] = [file, 0];
  byId('title').replaceChildren(
    element('strong', {}, recording.name),
    ` · ${recording.simulated ? 'simulated · ' : ''}${recording.channels.length} channels · ${Number(recording.sample_rate.toFixed(2))} Hz · ${clock(recording.seconds)}`);
  [byId('welcome').hidden, byId('viewer').hidden, document.querySelector('aside').hidden, byId('print').disabled] = [true, false, false, false];
  ['traces', 'topomap', 'spectrum'].forEach(id => Plotly.purge(id));
  resetCleaning();
  await Promise.all([clean().then(refresh), answerAll()]);
}

/** @param {FileList} files */
async function upload(files) {
  const body = new FormData();
  [...files].forEach(file => body.append('file', file));
  byId('chosen').value = '';
  await open((await ask('upload', url('uploads'), 'Uploading…', { method: 'POST', body })).file);
}

function listRecordings() {
  const wanted = byId('filter').value.toLowerCase();
  const shown = recordings.filter(path => path.toLowerCase().includes(wanted));
  const names = shown.slice(0, mostShown).map(path => path.split('/').pop());
  byId('recordings').replaceChildren(
    ...names.map((name, i) => element('option', { value: shown[i], title: shown[i], selected: shown[i] === state.file }, names.indexOf(name) === names.lastIndexOf(name) ? name : shown[i])),
    ...(shown.length > mostShown ? [element('option', { disabled: true }, `and ${shown.length - mostShown} more: use the filter`)] : []));
}

async function start() {
  const library = await ask('library', url('library'), 'Listing…');
  recordings = library.recordings;
  byId('folder').replaceChildren('Recordings ', element('small', {}, `${recordings.length}${library.complete ? '' : ' of more'} in ${library.folder}`));
  byId('runs').hidden = library.reports.length === 0;
  byId('reports').replaceChildren(...library.reports.map(path => element('li', {}, element('a', { href: url('report', { path }), target: '_blank' }, path))));
  listRecordings();
  listModels(library.models, library.damaged_models);
  linkPipeline();
}

connectWindow();
byId('filter').oninput = listRecordings;
byId('recordings').onchange = event => attempt(() => open(event.target.value));
byId('browse').onclick = () => byId('chosen').click();
byId('chosen').onchange = event => event.target.files.length > 0 && attempt(() => upload(event.target.files));
byId('print').onclick = () => print();
byId('cleaning').onsubmit = event => event.preventDefault();
byId('cleaning').onchange = event => attempt(() => {
  // Any other change gives other components.
  state.exclude = event.target.name === 'reject' ? state.exclude : null;
  return state.recording ? clean().then(refresh) : linkPipeline();
});
document.ondragover = document.ondragleave = document.ondrop = event => {
  event.preventDefault();
  document.body.classList.toggle('dropping', event.type === 'dragover');
  if (event.type === 'drop' && event.dataTransfer.files.length > 0) {
    attempt(() => upload(event.dataTransfer.files));
  }
};
addEventListener('pagehide', () => discard(state.file));
addEventListener('beforeprint', () => document.querySelectorAll('.answer details').forEach(details => { details.open = true; }));
attempt(start);
