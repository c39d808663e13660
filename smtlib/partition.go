package smtlib

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A partition turns the arguments of an interpolation command into a query.
type partition struct {
	*session
	formulas []term.ID // by position
	query    engine.Query
	texts    []string // of the parts

	emptyGroups []token

	// The positions that no part has taken by their term or group. Built at first use.
	byTerm  engine.Copies
	byGroup map[entryID][]int
}

// newPartition returns one without parts, of what a check was about.
func (s *session) newPartition(of *verdict) *partition {
	return &partition{session: s, formulas: slices.Concat(s.engine.Assertions(), of.assumptions)}
}

// addParts takes Princess's form if there are no arguments, SMTInterpol's
// if they start with a name or an and of names, and otherwise Bitwuzla's.
func (p *partition) addParts(args []token) error {
	if len(args) == 0 {
		return p.addEach()
	}
	if p.isPart(args[0]) {
		return p.addTree(args[0])
	}
	for _, arg := range args {
		if err := p.addList(arg); err != nil {
			return err
		}
	}
	return nil
}

// addEach makes a part of each assertion. The last is the root.
func (p *partition) addEach() error {
	if unread := p.omitted.unread; len(unread) > 0 {
		return fmt.Errorf("the parts are not known, since the command at line %d was not read", unread[0].line)
	}
	for position := range len(p.stack.assertions) - 1 {
		p.query.Parts, p.texts = append(p.query.Parts, []int{position}), append(p.texts, fmt.Sprint("#", position+1))
	}
	return nil
}

// addList adds one of Bitwuzla's lists of assertions, or MathSAT's of groups.
func (p *partition) addList(t token) error {
	if t.kind != list {
		return p.unexpected(t, "a list of assertions, like the first argument")
	}
	return p.addPart(t, p.items(t))
}

func (p *partition) addPart(whole token, members []token) error {
	var part []int
	for _, member := range members {
		positions, err := p.positions(member)
		if err != nil {
			return err
		}
		part = append(part, positions...)
	}
	p.query.Parts, p.texts = append(p.query.Parts, part), append(p.texts, p.echo(whole))
	return nil
}

// positions returns the assertions that a group, a name or an asserted term stands for.
func (p *partition) positions(member token) ([]int, error) {
	if member.kind == symbol {
		if id, _ := p.globals.find(groups, p.name(member)); id != 0 {
			return p.takeGroup(member, id), nil
		}
		if position, found := p.positionOf(member); found {
			return []int{position}, nil
		}
		if p.lookUp(functions, member) == nil {
			if p.stack.hasGroups {
				return p.takeGroup(member, 0), nil
			}
			return nil, p.unknown(functions, member, "assertion")
		}
	}
	t, err := p.formula(member)
	if err != nil {
		return nil, err
	}
	positions, found := p.takeTerm(t)
	if !found && member.kind == symbol {
		return nil, errorAt(member.start, "%s is not asserted", p.show(member))
	} else if !found {
		return nil, errorAt(member.start, "this term is not asserted")
	}
	return positions, nil
}

func (p *partition) takeGroup(name token, id entryID) []int {
	if p.byGroup == nil {
		p.byGroup = map[entryID][]int{}
		for position, a := range p.stack.assertions {
			if a.group != 0 {
				p.byGroup[a.group] = append(p.byGroup[a.group], position)
			}
		}
	}
	positions, hasAssertions := p.byGroup[id]
	if hasAssertions {
		p.byGroup[id] = nil
	} else {
		p.emptyGroups = append(p.emptyGroups, name)
	}
	return positions
}

// warnOfEmptyGroups tells of what some clients send on purpose, and people by mistake.
func (p *partition) warnOfEmptyGroups() {
	for _, name := range p.emptyGroups {
		p.warn(name.start, "no assertion is in the group %s%s", p.show(name), p.suggest(groups, p.value(name)))
	}
}

func (p *partition) takeTerm(t term.ID) (positions []int, found bool) {
	if p.byTerm == nil {
		p.byTerm = engine.NewCopies(p.formulas)
	}
	return p.byTerm.Take(t)
}

// isPart reports whether a name or an and of names starts at t.
func (p *partition) isPart(t token) bool {
	inner := scanner{p.text, t.start + 1}
	return t.kind == symbol || (t.kind == list || t.kind == opening) && p.is(inner.next(), "and")
}

// addTree adds SMTInterpol's parts, from first to the end of the command. They come in post-order, with
// every child but the first in parentheses, so a part's children are the subtrees before it in its list.
func (p *partition) addTree(first token) error {
	var orphans []int  // the roots of finished subtrees
	starts := []int{0} // where in orphans each open list starts
	endsInPart := false
	for tree := (scanner{p.text, first.start}); len(starts) > 0; {
		start := starts[len(starts)-1]
		switch t := tree.peek(); {
		case p.isPart(t):
			node := len(p.query.Parts)
			if err := p.addNode(tree.item()); err != nil {
				return err
			}
			for _, child := range orphans[start:] {
				p.query.Parents[child] = node
			}
			orphans, endsInPart = append(orphans[:start], node), true
		case t.kind == opening && len(orphans) > start:
			tree.next()
			starts, endsInPart = append(starts, len(orphans)), false
		case t.kind == closing && endsInPart:
			tree.next()
			starts, endsInPart = starts[:len(starts)-1], false
		default:
			return p.unexpected(t, "a name or an and of names, with which every tree starts and ends")
		}
	}
	// The root has no interpolant, and holds whatever the others leave.
	root := len(p.query.Parts) - 1
	p.query.Parts, p.query.Parents, p.texts = p.query.Parts[:root], p.query.Parents[:root], p.texts[:root]
	if isChain(p.query.Parents) {
		p.query.Parents = nil
	}
	return nil
}

func (p *partition) addNode(t token) error {
	p.query.Parents = append(p.query.Parents, 0)
	if t.kind == symbol {
		return p.addPart(t, []token{t})
	}
	return p.addPart(t, p.items(t)[1:])
}

func isChain(parents []int) bool {
	for node, parent := range parents {
		if parent != node+1 {
			return false
		}
	}
	return true
}
