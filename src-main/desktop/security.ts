import { app, type Session, type WebContents } from 'electron';
import { isAppUrl } from './app-protocol.js';

/** Applies to every session and page, so that a later window cannot forget it. Call it before `ready`. */
export function lockDown(): void {
  // Chromium's own look-ups, such as prefetching, pass by the request filter.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.on('session-created', keepOffline);
  app.on('web-contents-created', (_, page) => keepInPlace(page));
}

function keepOffline(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !isAppUrl(url) && !url.startsWith('devtools:') }),
  );
  // The page may copy to the clipboard, but not read it.
  session.setPermissionRequestHandler((_page, permission, decide) =>
    decide(permission === 'clipboard-sanitized-write'),
  );
  session.setPermissionCheckHandler(() => false);
  // With any language set, Chromium downloads its dictionary.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}

function keepInPlace(page: WebContents): void {
  page.on('will-frame-navigate', (event) => event.preventDefault());
  page.on('will-attach-webview', (event) => event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
}
