import { workerData } from "piscina";
import { type Design, systemOf } from "./design";

export default function simulate(job: unknown): unknown {
  return systemOf(workerData as Design).metric.simulate(job);
}
