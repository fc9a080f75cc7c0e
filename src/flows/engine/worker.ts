import { workerData } from "piscina";
import type { Job, Records } from "../../metrics/metric";
import { type Design, systemOf } from "../design";

export default function simulate(job: Job): Records {
  return systemOf(workerData as Design).metric.simulate(job);
}
