import { LoopCharts } from "../hysteresis/charts";
import { showDistances } from "../hysteresis/distances";
import type { Loops } from "../hysteresis/types";
import { StudyPage } from "../study/page";

const charts = new LoopCharts();

new StudyPage<Loops>("hysteresis", (loops) => {
  charts.draw(loops);
  showDistances(loops);
});
