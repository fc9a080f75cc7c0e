/** Logic depth of a mapped netlist, as Yosys writes it in JSON. */
import { largest } from "../math/integer";
import type { Device } from "./devices";

type Net = number | string;

interface Cell {
  readonly type: string;
  readonly port_directions?: Record<string, string>;
  readonly connections: Record<string, readonly Net[]>;
}

export interface Netlist {
  readonly modules: Record<string, { readonly cells: Record<string, Cell> }>;
}

/** The most LUTs in series between registers, block RAMs and ports. */
export function logicDepth({ modules }: Netlist, top: string, device: Device): number {
  const drivers = new Map<Net, { levels: number; inputs: Net[] }>();
  for (const { type, port_directions: directions = {}, connections } of Object.values(modules[top].cells)) {
    const path = device.paths.find(({ cells }) => cells.test(type));
    if (!path) continue;
    const nets = (direction: string, like: RegExp): Net[] =>
      Object.entries(connections).flatMap(([port, bits]) =>
        directions[port] === direction && like.test(port) ? bits : [],
      );
    const driver = { levels: path.levels, inputs: nets("input", path.from ?? /./) };
    for (const net of nets("output", /./)) drivers.set(net, driver);
  }

  // An explicit stack, since a carry chain can be deeper than the call stack.
  const depths = new Map<Net, number>();
  const entered = new Set<Net>();
  for (const stack = [...drivers.keys()]; stack.length > 0; ) {
    const net = stack[stack.length - 1];
    const { levels = 0, inputs = [] } = drivers.get(net) ?? {};
    if (entered.has(net)) {
      if (!depths.has(net)) depths.set(net, levels + largest(inputs.map((input) => depths.get(input) ?? 0)));
      stack.pop();
    } else {
      entered.add(net);
      stack.push(...inputs.filter((input) => !entered.has(input)));
    }
  }
  return largest(depths.values());
}
