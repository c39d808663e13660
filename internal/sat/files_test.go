package sat

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

var cnfs = flag.String("cnfs", "", "a folder of unsatisfiable files from --dump-cnf, for BenchmarkFiles")

// BenchmarkFiles times the solver with and without a proof, and CaDiCaL. Each reads the file.
func BenchmarkFiles(b *testing.B) {
	paths, err := filepath.Glob(filepath.Join(*cnfs, "*.cnf"))
	require.NoError(b, err)
	for _, path := range paths {
		run := func(name string, solve func(*testing.B)) {
			b.Run(filepath.Base(path)+"/"+name, func(b *testing.B) {
				for b.Loop() {
					solve(b)
				}
			})
		}
		run("plain", func(b *testing.B) { refuteFile(b, path, Options{}) })
		run("traced", func(b *testing.B) { refuteFile(b, path, Options{Tracer: proof.NewStore()}) })
		run("cadical", func(b *testing.B) {
			err := exec.Command(testenv.Need(b, "cadical"), "-q", path).Run()
			require.EqualError(b, err, "exit status 20")
		})
	}
}

func refuteFile(b *testing.B, path string, options Options) {
	text, err := os.ReadFile(path)
	require.NoError(b, err)
	_, body, _ := strings.Cut(string(text), "\n")
	s := New(options)
	var clause []proof.Lit
	for word := range strings.FieldsSeq(body) {
		n, err := strconv.ParseInt(word, 10, 32)
		switch {
		case err != nil:
			b.Fatal(err)
		case n == 0:
			s.AddClause(clause...)
			clause = clause[:0]
		default:
			l := proof.FromDIMACS(n)
			for s.NumVars() <= int(l.Var()) {
				s.NewVar()
			}
			clause = append(clause, l)
		}
	}
	require.Equal(b, Unsat, s.Solve(b.Context(), Query{}))
}
