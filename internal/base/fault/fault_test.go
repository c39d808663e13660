package fault

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRecoverReportsOnlyAPanic(t *testing.T) {
	run := func(work func() error) (err error) {
		defer Recover(&err)
		return work()
	}
	require.Equal(t, io.EOF, run(func() error { return io.EOF }))
	err := run(func() error { panic("planted") })
	require.ErrorIs(t, err, ErrInternal)
	require.EqualError(t, err, "internal fault: planted")
}
