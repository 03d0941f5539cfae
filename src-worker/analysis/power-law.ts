/** y = factor · x^slope. */
export interface PowerLaw {
  slope: number;
  factor: number;
}

/** The least-squares line through the logarithms. There is none without two distinct positive points. */
export function fitPowerLaw(points: (readonly [x: number, y: number])[]): PowerLaw | undefined {
  const logs = points.map((point) => point.map(Math.log)).filter((point) => point.every(Number.isFinite));
  if (new Set(logs.map(([x]) => x)).size < 2) return undefined;
  const mean = (of: (point: number[]) => number): number =>
    logs.reduce((sum, point) => sum + of(point), 0) / logs.length;
  const [meanX, meanY] = [mean(([x]) => x), mean(([, y]) => y)];
  const slope = mean(([x, y]) => (x - meanX) * (y - meanY)) / mean(([x]) => (x - meanX) ** 2);
  return { slope, factor: Math.exp(meanY - slope * meanX) };
}
