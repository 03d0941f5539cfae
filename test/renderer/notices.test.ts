import { expect, test } from 'vitest';
import { DECAY, openWorkspace, settle, smallProject } from './fake-bridge.js';

async function toldWhileUnsaved() {
  const { main, notices } = await openWorkspace(smallProject());
  main.emit('onProjectState', { name: 'A', isEdited: true });
  main.emit('onNotice', { text: 'unsaved', kind: 'warning', lasts: 'whileUnsaved' });
  main.emit('onNotice', { text: 'open', kind: 'warning', lasts: 'whileOpen' });
  main.emit('onNotice', { text: 'error', kind: 'danger' });
  const shown = () => settle(60_000).then(() => [...notices.toasts.keys()]);
  expect(await shown()).toEqual(['unsaved', 'open', 'error']);
  return { main, shown };
}

test('saving withdraws what is said of unsaved work, and a new edit does not bring it back', async () => {
  const { main, shown } = await toldWhileUnsaved();
  for (const isEdited of [false, true]) {
    main.emit('onProjectState', { name: 'A', isEdited });
    expect(await shown()).toEqual(['open', 'error']);
  }
});

test('another project withdraws what is said of this one', async () => {
  const { main, shown } = await toldWhileUnsaved();
  await main.open(smallProject());
  expect(await shown()).toEqual(['error']);
});

test('the notes on an import leave with its model', async () => {
  const { main, notices, organise, navigation } = await openWorkspace();
  main.emit('onModelFile', { name: 'Import', text: DECAY, notes: ['A table was left out.'] });
  await settle(60_000);
  expect([...notices.toasts.keys()]).toEqual([expect.stringContaining('A table was left out.')]);
  organise.deleteItem(navigation.shownId.value!);
  await settle(60_000);
  expect(notices.toasts.size).toBe(0);
});

test('only the deletion that Undo would take back offers it', async () => {
  const { notices, organise } = await openWorkspace(smallProject());
  for (const id of ['e', 'm']) {
    organise.deleteItem(id);
    await settle(100);
  }
  expect([...notices.toasts.keys()]).toEqual([expect.stringContaining('Deleted Decay.')]);
});

test('good news that is repeated stays for its whole time', async () => {
  const { notices } = await openWorkspace();
  for (let time = 0; time < 2; time++) {
    notices.notify('Saved.');
    await settle(3000);
    expect(notices.toasts.size).toBe(1);
  }
  await settle(3000);
  expect(notices.toasts.size).toBe(0);
});
