package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/sat/verify"
)

const verifyUsage = `bitcraig verify checks an LRAT proof against a DIMACS file, or a LIDRUP proof against an ICNF or INCCNF file.

Usage:
  bitcraig verify PROBLEM PROOF

It prints verified, or the first bad line and why. One of the files may be - for standard input.

Exit status: 0 if the proof holds, 1 if it does not, 2 for bad usage.
`

func runVerify(ctx context.Context, args []string) int {
	return newFlagSet(verifyUsage).run(args, func(paths []string) int {
		if len(paths) != 2 || paths[0] == "-" && paths[1] == "-" {
			return usageError(errors.New("verify takes two files: a problem and its proof"))
		}
		var files [2]verify.File
		for i, path := range paths {
			in, name, err := openInput(path)
			if err != nil {
				return fail(statusFailed, err)
			}
			defer in.Close()
			files[i] = verify.File{Name: name, Reader: in}
		}
		done := make(chan error, 1)
		go func() { done <- verify.Check(ctx, files[0], files[1]) }()
		select {
		case <-ctx.Done(): // a read from a pipe may wait for good
			return statusOf(context.Cause(ctx))
		case err := <-done:
			if err != nil {
				fmt.Println(err)
				return statusOf(err)
			}
		}
		fmt.Println("verified")
		return statusOK
	})
}
