package live

import (
	"testing"

	"github.com/nanopattern/nanopattern/server/internal/limit"
)

func TestACommandThatIsSentAgainIsCarriedOutOnce(t *testing.T) {
	withHub(t, limit.Limits{}, func(t *testing.T, hub *Hub) {
		p := join(t, hub, small())
		rejoin := func(answered, unanswered int64) {
			p = join(t, hub, fields{"key": p.welcome.Key, "seq": answered, "unanswered": unanswered})
			p.seq = answered
		}
		step := func() int64 {
			p.do("step", fields{"sweeps": 1})
			return p.settled().frame.Steps / (32 * 32)
		}
		equal(t, "the sweeps at first", step(), 1)
		rejoin(0, 1)
		equal(t, "after a reply was lost", step(), 1)
		rejoin(0, 0)
		equal(t, "after a reload", step(), 2)
		rejoin(1, 2)
		equal(t, "after a command was lost", step(), 3)

		rejoin(0, 0)
		step()
		rejoin(0, 0)
		rejoin(0, 1)
		equal(t, "after a reload and the loss of a command with the last one's number", step(), 5)

		p.set(values{"beta": "warm"})
		rejoin(1, 2)
		equal(t, "a refusal is told again", refused(p.set(values{"beta": "warm"}).reply.Refusals), "[beta]")
	})
}
