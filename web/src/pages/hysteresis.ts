import { LoopCharts } from "../hysteresis/charts";
import { showDistances } from "../hysteresis/distances";
import { LoopPictures } from "../hysteresis/pictures";
import type { Loops } from "../hysteresis/types";
import { StudyPage } from "../study/page";

const charts = new LoopCharts();
const pictures = new LoopPictures((loops, field) => charts.draw(loops, field));

new StudyPage<Loops>("hysteresis", {
  draw(loops) {
    pictures.draw(loops);
    showDistances(loops);
  },
});
