// Package fault turns a panic into an error, so that a bug of ours does not end a client's process.
package fault

import (
	"errors"
	"fmt"
)

// ErrInternal is wrapped by every error that is a bug of ours, and none of the input.
var ErrInternal = errors.New("internal fault")

// Errorf returns an error that wraps ErrInternal.
func Errorf(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInternal, fmt.Errorf(format, args...))
}

// Recover stores a panic in *err. It must be deferred directly, and first in every goroutine that we start.
func Recover(err *error) {
	if r := recover(); r != nil {
		*err = Errorf("%v", r)
	}
}
