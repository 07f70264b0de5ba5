package live

import "github.com/nanopattern/nanopattern/server/internal/settings"

// lastCommand keeps a command from being carried out twice. A page sends one again
// if its connection broke before the reply, and cannot know whether it had arrived.
type lastCommand struct {
	seq    int64
	report settings.Report
	resent int64 // the command that the page will send again, or 0
}

// rejoin takes the unanswered command that a hello names. A reloaded page names none, and numbers its commands anew.
func (c *lastCommand) rejoin(unanswered int64) {
	if c.seq != unanswered {
		*c = lastCommand{}
	}
	c.resent = unanswered
}

// once carries out the command numbered seq, unless that has been done.
func (c *lastCommand) once(seq int64, carryOut func() settings.Report) settings.Report {
	if isDone := seq > 0 && seq == c.resent && seq == c.seq; !isDone {
		c.seq, c.report = seq, carryOut()
	}
	return c.report
}
