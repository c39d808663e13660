// Hidden writes scripts that each hide a short interpolant, to measure how general the methods are.
//
//	go run ./internal/testutil/hidden -first 1000 -count 500 FOLDER
//
// The methods were tuned on the seeds below 1000.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/bitcraig/bitcraig/internal/itp/itptest"
)

// widths go round with the seed.
var widths = [...]int{8, 16, 32, 32, 64}

func main() {
	first, count := flag.Uint64("first", 1000, "the first seed"), flag.Uint64("count", 500, "the number of scripts")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: hidden [-first N] [-count N] FOLDER")
	}
	if err := os.MkdirAll(flag.Arg(0), 0o750); err != nil {
		log.Fatal(err)
	}
	for seed := *first; seed < *first+*count; seed++ {
		script := itptest.Hidden(widths[seed%uint64(len(widths))], seed).Script()
		if err := os.WriteFile(filepath.Join(flag.Arg(0), fmt.Sprintf("hidden-%04d.smt2", seed)), []byte(script), 0o600); err != nil {
			log.Fatal(err)
		}
	}
}
