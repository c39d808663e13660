package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/aiger"
)

func (f finding) verdict() string {
	switch {
	case f.unknown != nil:
		return "unknown"
	case f.Trace != nil:
		return "sat"
	}
	return "unsat"
}

// report writes the evidence and then the verdict, after which a reader may close the pipe.
func (c *modelCheck) report(ctx context.Context, s *subject, f finding) error {
	if c.caller == symbiYosys && f.unknown != nil && !errors.Is(f.unknown, mc.ErrBound) {
		return f.unknown // it would take unknown for a pass
	}
	if c.verbose && f.unknown == nil {
		fmt.Fprintf(os.Stderr, "%s: decided\n", f.Engine)
	}
	unsaved := c.save(ctx, s, f)
	unwritten := c.reply(os.Stdout, s, f)
	switch {
	case f.unknown == nil:
	case c.all && len(f.properties) > 0:
		fmt.Fprintf(os.Stderr, "bitcraig: b%d: %v\n", f.properties[0], f.unknown)
	default:
		fmt.Fprintln(os.Stderr, "bitcraig:", f.unknown)
	}
	return cmp.Or(unsaved, unwritten)
}

// reply writes the verdict in the form that goes with the input and the caller.
func (c *modelCheck) reply(w io.Writer, s *subject, f finding) error {
	text := f.verdict()
	switch {
	case c.caller == competition || s.Model == nil:
	case s.aiger != nil && f.unknown != nil:
		return aiger.WriteStatus(w, aiger.Unknown, f.properties)
	case s.aiger != nil && f.Trace == nil:
		return aiger.WriteStatus(w, aiger.Safe, f.properties)
	case c.all && s.aiger == nil:
		text += fmt.Sprintf(" b%d %s", f.properties[0], s.describe(f.properties[0], f))
	case f.Trace != nil && s.assertions != nil:
		text += "\n" + s.describe(f.Trace.Bad, f)
	case f.Trace != nil:
		return s.writeWitness(w, f)
	case c.caller == symbiYosys:
		text = "unknown" // Pono's word for a clear bound, and the only pass that is understood
	}
	_, err := fmt.Fprintln(w, text)
	return err
}

// describe names a property, and says when it fails if it does.
func (s *subject) describe(property int, f finding) string {
	text := s.Bads[property].Name
	if s.assertions != nil {
		text = s.assertions[property].String()
	}
	if f.Trace != nil {
		text += fmt.Sprint(" fails in step ", len(f.Trace.Frames)-1)
	}
	return text
}

func (s *subject) writeWitness(w io.Writer, f finding) error {
	if s.aiger != nil {
		return s.aiger.WriteWitness(w, f.Trace)
	}
	return f.Trace.WriteWitness(w)
}

// save writes the files that were asked for and go with the verdict.
func (c *modelCheck) save(ctx context.Context, s *subject, f finding) error {
	write := func(path string, content func(io.Writer) error) error {
		if extension := filepath.Ext(path); c.all && path != "" {
			path = fmt.Sprintf("%s.b%d%s", strings.TrimSuffix(path, extension), f.properties[0], extension)
		}
		return writeEvidence(path, content)
	}
	switch {
	case f.unknown != nil:
		return nil
	case f.Trace != nil:
		return cmp.Or(write(c.vcd, f.Trace.WriteVCD), write(c.trace, func(w io.Writer) error { return s.writeWitness(w, f) }))
	}
	return cmp.Or(write(c.invariant, f.Certificate.WriteScript), write(c.certificate, func(w io.Writer) error {
		proof, err := s.aiger.Certify(ctx, f.checked, f.Certificate.Proof())
		if err != nil {
			return err
		}
		proof.Circuit.ASCII = strings.HasSuffix(c.certificate, ".aag")
		return proof.Graph.WriteAIGER(w, proof.Circuit)
	}))
}

func writeEvidence(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}
