import type { Change, Tuning } from "../family";
import { fracMoves } from "../tuning";
import type { NbLdpc } from "./decoders";

/** The fractions of the DFT node's formats follow their widths, so only costs have a binary point to move. */
export function tuningOf({ settings, arithmetic, code }: NbLdpc): Tuning {
  const { input, message, floor, used } = arithmetic;
  const { checkNode, keep, offset } = settings.decoder;
  const step = 2 ** -message.frac;
  const floors = {
    "a floor half as high": { "decoder.floor": floor / 2 },
    "a floor twice as high": { "decoder.floor": floor * 2 },
  };
  const offsets = {
    "an offset one step too small": { "decoder.offset": offset - step },
    "an offset one step too large": { "decoder.offset": offset + step },
  };
  const slips: Record<string, Change> = checkNode === "dft" ? floors : keep < code.field.q ? offsets : {};
  return {
    signals: Object.keys(used),
    moves: () => [...fracMoves({ input, message }), ...Object.values(slips)],
    slips,
  };
}
