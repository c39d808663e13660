package pointers

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/smtlib"
)

var (
	first  = flag.Uint64("first", 0, "the first seed")
	paths  = flag.Uint64("paths", 12, "how many paths to draw")
	folder = flag.String("write", "", "write the scripts to this `folder` in place of running them")
)

func TestPathsGetCheckedInterpolants(t *testing.T) {
	for seed := *first; seed < *first+*paths; seed++ {
		script, err := Script(t.Context(), seed)
		require.NoError(t, err)
		if *folder != "" {
			require.NoError(t, os.WriteFile(filepath.Join(*folder, fmt.Sprintf("path%05d.smt2", seed)), []byte(script), 0o644))
			continue
		}
		var replies strings.Builder
		err = smtlib.Run(t.Context(), strings.NewReader("(set-option :check-interpolant true)"+script), &replies, smtlib.Config{})
		require.NoError(t, err, "seed %d: %s", seed, &replies)
		require.Regexp(t, `^unsat\n\(.+\)\n$`, replies.String())
	}
}
