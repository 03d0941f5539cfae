/** Part of every run's identity. Raise it with any change that alters a result, so that stored ones go stale. */
export const ENGINE_VERSION = '4';
