package cpu

import (
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// takeTurns takes turns of one length until the deadline, and returns the time that it got.
func takeTurns(account *Account, workers int, turnLength time.Duration, deadline time.Time) time.Duration {
	var group sync.WaitGroup
	got := make([]time.Duration, workers)
	for i := range workers {
		group.Go(func() {
			for time.Now().Before(deadline) {
				turn := account.Request()
				<-turn.Granted()
				time.Sleep(turnLength)
				got[i] += turnLength
				turn.Release()
			}
		})
	}
	group.Wait()
	var total time.Duration
	for _, each := range got {
		total += each
	}
	return total
}

func TestSharesAreEqualWhateverTheWorkersAndTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		users := []struct {
			workers int
			turn    time.Duration
		}{{1, 4 * time.Millisecond}, {1, 4 * time.Millisecond}, {8, 4 * time.Millisecond}, {2, 10 * time.Millisecond}}
		pool, deadline := NewPool(1), time.Now().Add(8*time.Second)
		var group sync.WaitGroup
		for _, user := range users {
			group.Go(func() {
				got := takeTurns(pool.NewAccount(), user.workers, user.turn, deadline)
				if (got - 2*time.Second).Abs() > 100*time.Millisecond {
					t.Errorf("%+v got %v of 8s, want a quarter", user, got)
				}
			})
		}
		group.Wait()
	})
}

func TestALightUserGoesFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const turnLength = 4 * time.Millisecond
		pool, deadline := NewPool(1), time.Now().Add(2*time.Second)
		light := pool.NewAccount()
		var group sync.WaitGroup
		for range 30 {
			group.Go(func() { takeTurns(pool.NewAccount(), 1, turnLength, deadline) })
		}
		time.Sleep(time.Second)
		asked, turn := time.Now(), light.Request()
		<-turn.Granted()
		if waited := time.Since(asked); waited > turnLength {
			t.Errorf("waited %v behind 30 heavy users, want one turn at most", waited)
		}
		turn.Release()
		group.Wait()
	})
}

func TestLeavingTheQueueFreesNoCore(t *testing.T) {
	account := NewPool(1).NewAccount()
	first, second, third := account.Request(), account.Request(), account.Request()
	second.Release()
	select {
	case <-third.Granted():
		t.Fatal("two turns hold one core")
	default:
	}
	first.Release()
	<-third.Granted()
}

func TestOnlyIdleCoresAreLent(t *testing.T) {
	pool := NewPool(4)
	lent := func(most int) int {
		cores, giveBack := pool.Borrow(most)
		giveBack()
		return cores
	}
	account := pool.NewAccount()
	defer account.Request().Release()
	finish := account.Start()
	if few, all := lent(1), lent(9); few != 1 || all != 2 {
		t.Errorf("beside a turn and a measurement, %d of 1 and %d of 9 cores were lent, want 1 and 2", few, all)
	}
	finish()

	cores, giveBack := pool.Borrow(9)
	waiting := pool.NewAccount().Request()
	defer waiting.Release()
	if more := lent(9); cores != 3 || more != 0 {
		t.Errorf("%d cores were lent and then %d, want 3 and 0", cores, more)
	}
	giveBack()
	select {
	case <-waiting.Granted():
	default:
		t.Error("a core that came back did not go to the turn that waited")
	}
	if got := lent(9); got != 2 {
		t.Errorf("beside two turns, %d cores were lent, want 2", got)
	}
}
