// Package outside runs another program as the SAT solver, and trusts none of its answers.
package outside

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/drup"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A Solver has the methods of a sat.Solver. Each Solve runs the program once, to its end, on all clauses.
type Solver struct {
	command string
	tracer  proof.Tracer
	fail    func(error)

	problem drup.Problem
	lastID  proof.ID
	ticks   int64

	model      []bool
	failed     []proof.Lit
	conclusion proof.ID
}

// New returns a solver without clauses. The command gets two more arguments: a DIMACS file, and where
// to write a DRUP proof. The tracer may be nil. Solve tells fail the reason for each Unknown.
func New(command string, tracer proof.Tracer, fail func(error)) *Solver {
	return &Solver{command: command, tracer: tracer, fail: fail}
}

// NewVar adds a variable.
func (s *Solver) NewVar() proof.Var {
	s.problem.Variables++
	return proof.Var(s.problem.Variables - 1)
}

// AddClause adds a clause and returns the ID under which the tracer saw it.
func (s *Solver) AddClause(lits ...proof.Lit) proof.ID {
	s.lastID++
	s.problem.Clauses, s.problem.IDs = append(s.problem.Clauses, slices.Clone(lits)), append(s.problem.IDs, s.lastID)
	if s.tracer != nil {
		s.tracer.Input(s.lastID, lits)
	}
	return s.lastID
}

// Value returns the value of l in the last model. A variable that the program left out is false.
func (s *Solver) Value(l proof.Lit) bool {
	return (int(l.Var()) < len(s.model) && s.model[l.Var()]) != l.Negated()
}

// Failed returns, after Unsat, assumptions that cannot hold together.
func (s *Solver) Failed() []proof.Lit { return s.failed }

// Conclusion returns the clause of the negated Failed literals, or 0 if those are a literal and its negation.
func (s *Solver) Conclusion() proof.ID { return s.conclusion }

// Ticks returns the work of checking the answers, which stands for that of finding them.
func (s *Solver) Ticks() int64 { return s.ticks }

// Solve ignores the query's budget.
func (s *Solver) Solve(ctx context.Context, q sat.Query) sat.Result {
	if s.conclusion != 0 && s.tracer != nil {
		s.tracer.Delete(s.conclusion)
	}
	s.problem.Assumed, s.failed, s.conclusion = q.Assume, nil, 0
	assumed := map[proof.Lit]bool{}
	for _, l := range q.Assume {
		if assumed[l] = true; assumed[l.Not()] {
			s.failed = []proof.Lit{l.Not(), l}
			return sat.Unsat
		}
	}
	result, err := s.ask(ctx)
	if err == nil {
		return result
	}
	if ctx.Err() != nil {
		err = fmt.Errorf("it was stopped: %w", context.Cause(ctx))
	}
	// The cause is not wrapped: a program that had to be killed is an error, and no plain unknown.
	s.fail(errors.New("the SAT solver " + s.command + ": " + err.Error()))
	return sat.Unknown
}

func (s *Solver) ask(ctx context.Context) (sat.Result, error) {
	folder, err := os.MkdirTemp("", "bitcraig-")
	if err != nil {
		return sat.Unknown, err
	}
	remove := func() { _ = os.RemoveAll(folder) }
	defer remove()
	// Once ctx has ended, the process may exit before this call returns.
	defer context.AfterFunc(ctx, remove)()

	problemName, proofName := filepath.Join(folder, "problem.cnf"), filepath.Join(folder, "proof.drup")
	if err := s.writeProblem(problemName); err != nil {
		return sat.Unknown, err
	}
	said := &reply{variables: s.problem.Variables}
	if err := run(ctx, s.command, said.read, problemName, proofName); err != nil {
		return sat.Unknown, err
	}
	switch said.result {
	case sat.Sat:
		return sat.Sat, s.takeModel(said.values)
	case sat.Unsat:
		return sat.Unsat, s.takeProof(ctx, proofName)
	}
	return sat.Unknown, errors.New("it ended without the line s SATISFIABLE or s UNSATISFIABLE")
}

// clauses yields the problem as the program sees it.
func (s *Solver) clauses(yield func([]proof.Lit) bool) {
	for _, clause := range s.problem.Clauses {
		if !yield(clause) {
			return
		}
	}
	slices.Chunk(s.problem.Assumed, 1)(yield)
}

func (s *Solver) writeProblem(name string) error {
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	text := bufio.NewWriter(file)
	fmt.Fprintf(text, "p cnf %d %d\n", s.problem.Variables, len(s.problem.Clauses)+len(s.problem.Assumed))
	for clause := range s.clauses {
		line := text.AvailableBuffer()
		for _, l := range clause {
			line = append(strconv.AppendInt(line, l.DIMACS(), 10), ' ')
		}
		_, _ = text.Write(append(line, "0\n"...)) // a failure sticks
		s.ticks += int64(len(clause))
	}
	return errors.Join(text.Flush(), file.Close())
}

func (s *Solver) takeModel(values []bool) error {
	s.model = values
	number := 0
	for clause := range s.clauses {
		if number++; !slices.ContainsFunc(clause, s.Value) {
			return fmt.Errorf("its model (the v lines) does not satisfy clause %d", number)
		}
	}
	return nil
}

func (s *Solver) takeProof(ctx context.Context, name string) error {
	file, err := os.Open(name)
	if err != nil {
		return errors.New("it answered unsat, but wrote no proof to the file that is its last argument")
	}
	defer file.Close()
	core, err := drup.Trim(ctx, s.problem, file)
	if errors.Is(err, drup.ErrRAT) {
		return fmt.Errorf("its proof is refused: %w; turn off its variable addition, for CaDiCaL with --no-factor", err)
	} else if err != nil {
		return fmt.Errorf("its proof is refused: %w", err)
	}
	s.ticks += core.Ticks()
	s.conclusion, s.failed, err = core.Trace(ctx, s.tracer, s.lastID)
	s.lastID = s.conclusion
	return err
}
