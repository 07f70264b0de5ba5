import { initClassroom } from "../classroom";
import { initPoint } from "../classroom/point";
import { shareView } from "../classroom/view";
import { bindControls } from "../controls/bind";
import { initAdvice } from "../explore/advice";
import { Brush } from "../explore/brush";
import { initExports } from "../explore/exports";
import { attachGestures } from "../explore/gestures";
import { initInvitation } from "../explore/invitation";
import { initLink, readLink } from "../explore/link";
import { LatticePanes } from "../explore/panes";
import { initPlayback } from "../explore/playback";
import { initPlots } from "../explore/plots";
import { initReadouts } from "../explore/readouts";
import { initShare } from "../explore/share";
import { initShortcuts } from "../explore/shortcuts";
import { initStarts } from "../explore/starts";
import { initTimeline } from "../explore/timeline";
import { initToolMenu } from "../explore/tool-menu";
import { initTwin } from "../explore/twin";
import { unfoldChangedSettings, unfoldChosenTable } from "../explore/unfold";
import { initUploads } from "../explore/uploads";
import { initViews } from "../explore/views";
import { showMechanism } from "../lattice/mechanism";
import { initOneMove } from "../move";
import { Session, selectRun } from "../net";
import { initPhaseMap } from "../phase/map";
import { find } from "../ui/dom";

const embed = document.body.classList.contains("bare");
if (!embed) selectRun();
const { faults, ...options } = readLink(location.search);
const session = new Session({ ...options, page: "explore", remember: embed ? undefined : "shown" });
const brush = new Brush(session);
const lattices = new LatticePanes(session, (view, owner) => {
  attachGestures(view, owner, brush);
  showMechanism(view, session);
});

initLink(session, faults, embed);
initReadouts(session);
initPlayback(session);
initTimeline(session);
initOneMove(session, lattices);
initTwin(session);
initAdvice(session);
initViews(lattices, embed);
initToolMenu();
initShortcuts();
shareView(session, lattices.viewport, ["grid", "average"]);

if (!embed) {
  bindControls(find(".settings"), session);
  unfoldChangedSettings(session);
  unfoldChosenTable();
  initInvitation(session);
  initStarts(session);
  initUploads(session);
  initShare(session);
  initExports(session, lattices, initPlots(session));
  initPhaseMap(session);
  initClassroom(session);
  initPoint(session);
}
