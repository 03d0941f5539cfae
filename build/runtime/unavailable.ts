/** This machine cannot show the window. The message says why, and what mends it. */
export class DesktopUnavailable extends Error {}
