import { fineGrid } from "../lattice/grid";
import { LatticeView } from "../lattice/view";
import { Session } from "../net";
import { find } from "../ui/dom";

const fine = new LatticeView(find("[data-lattice=fine]"));
new Session().on("frame", (frame) => fine.draw(fineGrid(frame)));
