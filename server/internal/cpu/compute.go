package cpu

import "context"

// Compute returns what work does. It calls work through slice, which waits for a turn on a core
// as the Slice of a study's pool does, or at once if slice is nil.
func Compute[T any](ctx context.Context, slice func(context.Context, func()) error, work func() (T, error)) (T, error) {
	if slice == nil {
		return work()
	}
	var result T
	var failure error
	if err := slice(ctx, func() { result, failure = work() }); err != nil {
		return result, err
	}
	return result, failure
}
