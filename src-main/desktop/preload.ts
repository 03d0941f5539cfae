import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import type { Bridge, CallName, EventName, Events } from './contract.js';

function call<Name extends Exclude<CallName, 'openDropped'>>(name: Name): Bridge[Name] {
  return ((...args: unknown[]) => ipcRenderer.invoke(name, ...args)) as Bridge[Name];
}

function event<Name extends EventName>(
  name: Name,
): (listener: (payload: Events[Name]) => void) => () => void {
  return (listener) => {
    // The event object stays here, since it would hand the page ipcRenderer itself.
    const relay = (_: IpcRendererEvent, payload: Events[Name]): void => listener(payload);
    ipcRenderer.on(name, relay);
    return () => void ipcRenderer.off(name, relay);
  };
}

const bridge: Bridge = {
  listExamples: call('listExamples'),
  listStudies: call('listStudies'),
  checkModel: call('checkModel'),
  mapErrors: call('mapErrors'),
  reduceModel: call('reduceModel'),
  previewModel: call('previewModel'),
  nullclines: call('nullclines'),
  slowManifold: call('slowManifold'),
  saveFile: call('saveFile'),
  openModelFile: call('openModelFile'),
  planExperiment: call('planExperiment'),
  startJob: call('startJob'),
  cancelJob: call('cancelJob'),
  cancelAllJobs: call('cancelAllJobs'),
  listJobs: call('listJobs'),
  pageReady: call('pageReady'),
  actOnProject: call('actOnProject'),
  openRecent: call('openRecent'),
  updateProject: call('updateProject'),
  storedResults: call('storedResults'),
  forgetResults: call('forgetResults'),
  openDropped: (file) => ipcRenderer.invoke('openDropped', webUtils.getPathForFile(file as File)),
  onProject: event('onProject'),
  onMerge: event('onMerge'),
  onProjectState: event('onProjectState'),
  onRecent: event('onRecent'),
  onModelFile: event('onModelFile'),
  onNotice: event('onNotice'),
  onCommand: event('onCommand'),
  onRecord: event('onRecord'),
  onReference: event('onReference'),
  onJobEnd: event('onJobEnd'),
  onStatus: event('onStatus'),
};

contextBridge.exposeInMainWorld('studio', bridge);
