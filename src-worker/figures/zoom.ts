import type { Envelope, Figure, AxisRange } from './figure.js';

/** Deeper than this share of the span, no run has samples to show. */
const NARROWEST_SHARE = 1e-6;

/** Takes the samples within a range and one more on each side, so that lines reach the edges. */
function cropper(
  times: ArrayLike<number>,
  [from, to]: AxisRange,
): (values: ArrayLike<number>) => Float64Array {
  let [first, last] = [0, times.length - 1];
  while (first < last && times[first + 1] <= from) first++;
  while (last > first && times[last - 1] >= to) last--;
  return (values) => Float64Array.from({ length: last - first + 1 }, (_, i) => values[first + i]);
}

/** The part of a figure within a range of time. The other axis then fits what is left. */
export function zoomed(figure: Figure, range: AxisRange | undefined): Figure {
  if (!range || !figure.x.isTime) return figure;
  const cropEnvelope = ({ low, high }: Envelope, crop: ReturnType<typeof cropper>): Envelope => ({
    low: crop(low),
    high: crop(high),
  });
  const curves = figure.curves.map((curve) => {
    const crop = cropper(curve.x, range);
    const envelope = curve.envelope && cropEnvelope(curve.envelope, crop);
    const notes =
      curve.notes && Array.from(crop(curve.notes.map((_, i) => i)), (i) => curve.notes?.[i] ?? '');
    return { ...curve, x: crop(curve.x), y: crop(curve.y), envelope, ...(notes && { notes }) };
  });
  const part = { ...figure, x: { ...figure.x, range }, curves };
  if (!figure.field) return part;
  const { name, times, rows } = figure.field;
  const crop = cropper(times, range);
  const cropped = rows.map((row) => ({
    name: row.name,
    values: crop(row.values),
    envelope: row.envelope && cropEnvelope(row.envelope, crop),
  }));
  return { ...part, field: { name, times: crop(times), rows: cropped } };
}

/** A range moved inside the whole span; none once it covers all of it. */
export function within([from, to]: AxisRange, [start, end]: AxisRange): AxisRange | undefined {
  const width = Math.max(to - from, NARROWEST_SHARE * (end - start));
  if (width >= end - start) return undefined;
  const left = Math.max(start, Math.min(end - width, from));
  return [left, left + width];
}
