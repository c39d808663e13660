package main

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestProgressLineIsErased(t *testing.T) {
	var screen strings.Builder
	painted := make(chan struct{})
	stop := showProgress(&screen, sync.OnceValue(func() string {
		close(painted)
		return "solving"
	}))
	<-painted
	stop()
	assert.Regexp(t, "^\r\\d+ s  solving.*\r\x1b\\[K$", screen.String())
}
