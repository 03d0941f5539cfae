// Preloaded into the command and its threads, to bring about a fault at a known point of the work.
/* global process, MessagePort */
const { start, crash } = JSON.parse(process.env.THREAD_FAULTS);
const { postMessage } = MessagePort.prototype;

MessagePort.prototype.postMessage = function (message, ...rest) {
  if (start && message?.task?.task?.spec?.scheme === start) process.stderr.write('started\n');
  if (crash && message?.result?.result?.scheme === crash) process.exit(7);
  return postMessage.call(this, message, ...rest);
};
