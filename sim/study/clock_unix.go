//go:build linux || darwin

package study

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// processorTime runs work and returns the time that it spent on a core, which
// other programs, such as the browser that shows the study, do not inflate.
func processorTime(work func()) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var start, end unix.Timespec
	// Both systems always have this clock.
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &start)
	work()
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &end)
	return time.Duration(end.Nano() - start.Nano())
}
