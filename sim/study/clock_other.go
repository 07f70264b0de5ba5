//go:build !linux && !darwin

package study

import "time"

// processorTime runs work and returns the time that passed, for want of a fine clock for one thread.
func processorTime(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}
