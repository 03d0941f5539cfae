<script setup lang="ts">
import { onScopeDispose, shallowRef } from 'vue';
import type { Renaming } from '../state/organise.js';
import { useWorkspace } from '../state/workspace.js';

const props = defineProps<{ id: string; name: string }>();
const { beginRenaming } = useWorkspace().organise;

// The project takes each keystroke, but the field shows what was typed, with its spaces, until typing ends.
const typed = shallowRef<string>();
let renaming: Renaming | undefined;

function type({ target }: Event): void {
  typed.value = (target as HTMLInputElement).value;
  renaming ??= beginRenaming(props.id);
  renaming.type(typed.value);
}

function end(how: 'finish' | 'cancel'): void {
  renaming?.[how]();
  renaming = typed.value = undefined;
}
onScopeDispose(() => end('finish'));
</script>

<template>
  <input
    class="field"
    :value="typed ?? name"
    @input="type"
    @blur="end('finish')"
    @keydown.enter="end('finish')"
    @keydown.esc="end('cancel')"
  />
</template>
