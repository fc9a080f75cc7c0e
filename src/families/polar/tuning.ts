import type { Tuning } from "../family";
import { fracMoves, gainMoves } from "../tuning";
import type { Polar } from "./decoders";

export function tuningOf({ settings, formats }: Polar): Tuning {
  return {
    signals: Object.keys(formats),
    moves: () => [...gainMoves(settings.channel.scale, formats), ...fracMoves(formats)],
    slips: settings.decoder.maxNode > 1 ? { "frozen bits charged one by one": { "decoder.maxNode": 1 } } : {},
  };
}
