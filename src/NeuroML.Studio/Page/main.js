// Lists the folder, and opens recordings and uploads.
import { answerAll, listModels } from './answers.js';
import { abortAll, attempt, request, url } from './api.js';
import { clean, linkPipeline, resetCleaning } from './cleaning.js';
import { byId, clock, element } from './dom.js';
import { state } from './state.js';
import { connectWindow, refresh } from './window.js';

const mostShown = 2000;

/** @type {string[]} */
let recordings = [];

/** Deletes a file if it is an upload. Should that fail, the server deletes it once it has been idle. @param {string} file */
function discard(file) {
  if (file.startsWith('upload:')) {
    fetch(url('uploads', { file }), { method: 'DELETE', keepalive: true }).catch(() => {});
  }
}

/** Opens a recording. One that cannot be read leaves the previous one on the page. @param {string} file */
async function open(file) {
  let recording;
  try {
    recording = await request('recording', url('recording', { file }), 'Reading…');
  } catch (error) {
    discard(file);
    throw error;
  }

  abortAll();
  discard(state.file);
  Object.assign(state, { file, recording, cleaning: null, start: 0, gain: 1 });
  byId('recordings').value = file;
  byId('start').value = 0;
  showTitle(recording);
  byId('welcome').hidden = true;
  byId('viewer').hidden = false;
  document.querySelector('aside').hidden = false;
  byId('print').disabled = false;
  for (const plot of ['traces', 'topomap', 'spectrum']) {
    Plotly.purge(plot);
  }
  resetCleaning();
  await Promise.all([clean().then(refresh), answerAll()]);
}

/** @param {import('./state.js').RecordingReply} recording */
function showTitle(recording) {
  const facts = [`${recording.channels.length} channels`, `${Number(recording.sample_rate.toFixed(2))} Hz`, clock(recording.seconds)];
  if (recording.simulated) {
    facts.unshift('simulated');
  }
  byId('title').replaceChildren(element('strong', {}, recording.name), ` · ${facts.join(' · ')}`);
}

/**
 * Returns the files that were dropped. An .mff folder gives its signals and descriptions, without the patient's details.
 * @param {DataTransfer} dropped
 */
async function filesOf(dropped) {
  const folder = dropped.items[0]?.webkitGetAsEntry();
  if (!folder?.isDirectory) {
    return [...dropped.files];
  }
  const entries = await new Promise((resolve, reject) => folder.createReader().readEntries(resolve, reject));
  const needed = entries.filter(entry => entry.isFile && /\.(bin|xml)$/i.test(entry.name) && entry.name !== 'subject.xml');
  if (needed.length === 0) {
    throw new Error('That folder is not an .mff recording. Drop the files of one recording.');
  }
  return Promise.all(needed.map(entry => new Promise((resolve, reject) => entry.file(resolve, reject))));
}

/** @param {FileList | File[]} files */
async function upload(files) {
  if (files.length === 0) {
    return;
  }
  const body = new FormData();
  for (const file of files) {
    body.append('file', file);
  }
  byId('chosen').value = '';
  const reply = await request('upload', url('uploads'), 'Uploading…', { method: 'POST', body });
  await open(reply.file);
}

function listRecordings() {
  const wanted = byId('filter').value.toLowerCase();
  const paths = recordings.filter(path => path.toLowerCase().includes(wanted));
  const names = paths.slice(0, mostShown).map(path => path.split('/').pop());
  const options = names.map((name, i) => {
    const isUnique = names.indexOf(name) === names.lastIndexOf(name);
    return element('option', { value: paths[i], title: paths[i], selected: paths[i] === state.file }, isUnique ? name : paths[i]);
  });
  if (paths.length > mostShown) {
    options.push(element('option', { disabled: true }, `and ${paths.length - mostShown} more: use the filter`));
  }
  byId('recordings').replaceChildren(...options);
}

async function listFolder() {
  const library = await request('library', url('library'), 'Listing…');
  recordings = library.recordings;
  const count = `${recordings.length}${library.complete ? '' : ' of more'} in ${library.folder}`;
  const reportItem = path => element('li', {}, element('a', { href: url('report', { path }), target: '_blank' }, path));
  byId('folder').replaceChildren('Recordings ', element('small', {}, count));
  byId('runs').hidden = library.reports.length === 0;
  byId('reports').replaceChildren(...library.reports.map(reportItem));
  listRecordings();
  listModels(library.models, library.damaged_models);
  linkPipeline();
}

/** @param {Event} event */
async function onCleaningChange(event) {
  // Any change but that of the rejection gives other components.
  if (event.target.name !== 'reject') {
    state.exclude = null;
  }
  if (!state.recording) {
    linkPipeline();
    return;
  }
  await clean();
  await refresh();
}

/** @param {DragEvent} event */
function onDrag(event) {
  event.preventDefault();
  document.body.classList.toggle('dropping', event.type === 'dragover');
  if (event.type === 'drop' && event.dataTransfer.files.length > 0) {
    const files = filesOf(event.dataTransfer);
    attempt(async () => upload(await files));
  }
}

function openDetailsForPrinting() {
  for (const details of document.querySelectorAll('.answer details')) {
    details.open = true;
  }
}

connectWindow();
byId('filter').oninput = listRecordings;
byId('recordings').onchange = event => attempt(() => open(event.target.value));
byId('browse').onclick = () => byId('chosen').click();
byId('chosen').onchange = event => attempt(() => upload(event.target.files));
byId('print').onclick = () => print();
byId('cleaning').onsubmit = event => event.preventDefault();
byId('cleaning').onchange = event => attempt(() => onCleaningChange(event));
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, onDrag);
}
addEventListener('pagehide', () => discard(state.file));
addEventListener('beforeprint', openDetailsForPrinting);
attempt(listFolder);
