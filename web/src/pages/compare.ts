import { Limits } from "../compare/limits";
import { Plots } from "../compare/plots";
import type { Comparison } from "../compare/types";
import { Verdicts } from "../compare/verdicts";
import { StudyPage } from "../study/page";

const parts = [new Verdicts(), new Limits(), new Plots()];

new StudyPage<Comparison>("compare", (comparison) => {
  for (const part of parts) part.draw(comparison);
});
