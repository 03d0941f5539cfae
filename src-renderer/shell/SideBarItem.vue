<script setup lang="ts">
import { computed, nextTick, shallowRef, useTemplateRef, watch } from 'vue';
import type { MenuItem } from '../design/menu.js';
import UiMenu from '../design/UiMenu.vue';
import NameField from '../naming/NameField.vue';
import { useWorkspace } from '../state/workspace.js';
import SideBarLink from './SideBarLink.vue';
import { shortcutText } from '../platform/keyboard.js';

const workspace = useWorkspace();
const { deleteItem, duplicateItem, renamingId } = workspace.organise;
const { show, shownId } = workspace.navigation;

const props = defineProps<{ id: string; name: string }>();
const row = useTemplateRef('row');
const field = useTemplateRef('field');
const isMenuOpen = shallowRef(false);

const startRenaming = (): string => (renamingId.value = props.id);
watch(field, (input) => input?.$el.select());

// Keys act on the row that has the focus, so only the highlighted row may have it.
const tabindex = computed(() => (shownId.value === props.id ? 0 : -1));

function stopRenaming(): void {
  if (renamingId.value === props.id) renamingId.value = undefined;
}

async function leaveField(): Promise<void> {
  stopRenaming();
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
    <NameField
      v-if="renamingId === id"
      :id="id"
      ref="field"
      :name="name"
      aria-label="New name"
      @blur="stopRenaming"
      @keydown.enter.prevent="leaveField"
      @keydown.esc="leaveField"
    />
    <template v-else>
      <SideBarLink
        :id="id"
        :name="name"
        :tabindex="tabindex"
        @focus="show(id)"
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
        :tabindex="tabindex"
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
