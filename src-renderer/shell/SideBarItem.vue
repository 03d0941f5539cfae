<script setup lang="ts">
import { nextTick, shallowRef, useTemplateRef, watch } from 'vue';
import type { MenuItem } from '../design/menu.js';
import UiMenu from '../design/UiMenu.vue';
import { useWorkspace } from '../state/workspace.js';
import SideBarLink from './SideBarLink.vue';
import { shortcutText } from '../platform/use-shortcut.js';

const { deleteItem, duplicateItem, renameItem, renamingId } = useWorkspace().organise;

const props = defineProps<{ id: string; name: string }>();
const row = useTemplateRef('row');
const field = useTemplateRef('field');
const isMenuOpen = shallowRef(false);

const startRenaming = (): string => (renamingId.value = props.id);
watch(field, (input) => input?.select());

function commit(): void {
  if (renamingId.value !== props.id) return;
  renameItem(props.id, field.value?.value.trim() ?? '');
  renamingId.value = undefined;
}

async function leaveField(keep: boolean): Promise<void> {
  if (keep) commit();
  renamingId.value = undefined;
  await nextTick();
  row.value?.querySelector('button')?.focus();
}

async function remove(): Promise<void> {
  const sidebar = row.value?.closest('nav');
  deleteItem(props.id);
  await nextTick();
  sidebar?.querySelector<HTMLElement>('[aria-current]')?.focus();
}

const actions: MenuItem[] = [
  { label: 'Rename', hint: 'F2', action: startRenaming },
  { label: 'Duplicate', hint: shortcutText('D'), action: () => duplicateItem(props.id) },
  { label: 'Delete', hint: 'Del', action: remove },
];
</script>

<template>
  <li ref="row" @contextmenu.prevent="isMenuOpen = true">
    <input
      v-if="renamingId === id"
      ref="field"
      class="field"
      aria-label="New name"
      :value="name"
      @blur="commit"
      @change="commit"
      @keydown.enter.prevent="leaveField(true)"
      @keydown.esc="leaveField(false)"
    />
    <template v-else>
      <SideBarLink
        :id="id"
        :name="name"
        @dblclick="startRenaming"
        @keydown.f2.prevent="startRenaming"
        @keydown.delete="remove"
      >
        <slot />
      </SideBarLink>
      <UiMenu
        v-model:open="isMenuOpen"
        class="small quiet icon more"
        label="Rename, duplicate or delete"
        :items="actions"
        >⋯</UiMenu
      >
    </template>
  </li>
</template>

<style scoped>
li {
  position: relative;
}

input {
  width: 100%;
  outline-offset: -1px;
}

li :deep(.more) {
  position: absolute;
  top: 3px;
  right: 3px;
  padding: 0;
  opacity: 0;
}

li:is(:hover, :has(:focus-visible, [aria-expanded='true'])) :deep(.more) {
  opacity: 1;
}

li:is(:hover, :has(:focus-visible, [aria-expanded='true'])) .link {
  padding-right: var(--control-height);
}
</style>
