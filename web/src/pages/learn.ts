import { initClassroom } from "../classroom";
import { pageSession } from "../classroom/away";
import { shareView } from "../classroom/view";
import { Ballot } from "../learn/ballot";
import { Course } from "../learn/course";
import { Mirror } from "../learn/mirror";
import { notify, setCondition } from "../ui/notices";

const seed = new URLSearchParams(location.search).get("seed");
const session = pageSession("learn", { values: seed === null ? {} : { seed }, paused: true });
const lessons = session.role === "follower" ? new Mirror(session) : new Course(session, seed);
if (session.role === "copy") new Ballot(session);
initClassroom(session, () => `learn#${lessons.current?.name ?? ""}`);
shareView(session);

session.on("status", ({ message }) => setCondition("connection", message));
session.on("state", ({ overloaded }) => {
  setCondition("load", overloaded ? "The server is busy, so this run takes longer than usual." : "");
});
session.on("badLink", ([refusal]) =>
  notify(`Part of this link was left out: ${refusal?.message}`, "problem"),
);
