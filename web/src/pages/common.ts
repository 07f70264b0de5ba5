// Runs on every page, before the page's own script.

import { supplyPopovers } from "../ui/menus";
import { handleSliderTouches } from "../ui/touch";

supplyPopovers();
handleSliderTouches();
