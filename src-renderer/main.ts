import { createApp } from 'vue';
import './design/tokens.css';
import './design/base.css';
import './design/layout.css';
import './design/controls.css';
import './design/table.css';
import AppShell from './shell/AppShell.vue';
import { createWorkspace, WORKSPACE } from './state/workspace.js';

createApp(AppShell).provide(WORKSPACE, createWorkspace(window.studio)).mount('#app');
