<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui';
import type { MenuItem } from './menu.js';

// Attributes such as `class` go to the button. The slot replaces its text.
defineOptions({ inheritAttrs: false });
defineProps<{ label: string; items: MenuItem[] }>();
const open = defineModel<boolean>('open', { default: false });

// An action runs once the menu has given the focus back, so that it may move the focus itself.
let chosen: MenuItem | undefined;

function runChosen(): void {
  if (chosen) setTimeout(chosen.action);
  chosen = undefined;
}
</script>

<template>
  <DropdownMenuRoot v-model:open="open" :modal="false">
    <DropdownMenuTrigger class="button" :aria-label="label" v-bind="$attrs">
      <slot>{{ label }}</slot>
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="ui-menu panel"
        align="end"
        :side-offset="4"
        :collision-padding="8"
        @close-auto-focus="runChosen"
      >
        <DropdownMenuItem
          v-for="item in items"
          :key="item.label"
          class="row spread"
          :disabled="item.disabled"
          @select="chosen = item"
        >
          {{ item.label }}
          <span v-if="item.hint" class="hint" aria-hidden="true">{{ item.hint }}</span>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style>
.ui-menu {
  z-index: 10;
  min-width: 168px;
  max-height: var(--reka-dropdown-menu-content-available-height);
  padding: var(--space-1);
  overflow-y: auto;
  outline: none;
  box-shadow: var(--shadow);
}

.ui-menu [role='menuitem'] {
  gap: var(--space-5);
  height: var(--control-height);
  padding: 0 var(--space-2);
  border-radius: var(--radius);
  outline: none;
}

.ui-menu [data-highlighted] {
  background: var(--accent-wash);
}

.ui-menu [data-disabled] {
  opacity: 0.45;
}
</style>
