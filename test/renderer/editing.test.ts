import { expect, test, vi } from 'vitest';
import { openWorkspace, settle, smallProject } from './fake-bridge.js';

const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);

test('a name reaches the main process while it is typed, and is one step of Undo however slowly', async () => {
  const { organise, document, main } = await openWorkspace(smallProject());
  const clock = vi.spyOn(performance, 'now');
  const renaming = organise.beginRenaming('e');
  for (const [minute, text] of ['F', 'Figure ', 'Figure  3'].entries()) {
    clock.mockReturnValue(minute * 60_000);
    renaming.type(text);
    await settle();
  }
  clock.mockRestore();
  expect(namesOf(main.project.experiments)).toEqual(['Figure 3']);
  expect(document.undo()).toBe('renaming First');
  expect(document.project.value).toEqual(smallProject());
});

test.each(['cancelled', 'emptied'])('a name that is %s is as before, with nothing to undo', async (how) => {
  const { organise, document } = await openWorkspace(smallProject());
  const renaming = organise.beginRenaming('m');
  renaming.type('D');
  await settle();
  expect(document.itemWithId('m')!.name).toBe('D');
  if (how === 'cancelled') renaming.cancel();
  else renaming.type(' ');
  expect(document.project.value).toEqual(smallProject());
  expect(document.undo()).toBeUndefined();
});

test('a name that is taken gets a number, and the user is told while that is so', async () => {
  const { organise, document, navigation, notices } = await openWorkspace(smallProject());
  organise.duplicateItem('e');
  await settle();
  const renaming = organise.beginRenaming(navigation.shownId.value!);
  renaming.type(' First ');
  renaming.finish();
  await settle();
  expect(namesOf(document.project.value.experiments)).toEqual(['First', 'First 2']);
  expect([...notices.toasts.keys()]).toEqual(['“First” is taken, so this one is “First 2”.']);
  document.undo();
  await settle();
  expect(notices.toasts.size).toBe(0);
});

test('a model takes its experiments with it, and Undo brings back both and the view', async () => {
  const { organise, document, navigation, notices, main } = await openWorkspace(smallProject());
  organise.deleteItem('m');
  await settle();
  expect(main.project).toEqual({ models: [], experiments: [] });
  expect(notices.toasts.size).toBe(1);
  document.undo();
  await settle();
  expect([main.project, navigation.shownId.value, notices.toasts.size]).toEqual([smallProject(), 'e', 0]);
  expect(document.redo()).toBe('deleting Decay');
});

test('Undo does not reach into the project that was open before', async () => {
  const { edits, document, main } = await openWorkspace(smallProject());
  edits.editExperiment('e', { notes: 'Mine' });
  await main.open(smallProject());
  expect(document.undo()).toBeUndefined();
});
