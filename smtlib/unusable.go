package smtlib

import (
	"fmt"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A symbol of a sort that we lack can be declared, and not used. A model must list it all the same.
// No assertion that was read has it, so any value will do.

func (p *parser) declareUnusable(name token, parameters []token, result token, needs feature) error {
	if err := p.bindForeign(name, needs); err != nil {
		return err
	}
	id, typed := p.globals.last, p.echoAll(parameters)
	for i, sort := range typed {
		typed[i] = fmt.Sprintf("(_x%d %s)", i, sort)
	}
	if p.globals.unusable == nil {
		p.globals.unusable = map[entryID]string{}
	}
	p.globals.unusable[id] = modelItem(p.globals.spelling(id), strings.Join(typed, " "), p.echo(result), p.anyValue(result, p.value(name), 0))
	return nil
}

var foreignValues = map[string]string{"Int": "0", "Real": "0.0", "String": `""`, "RegLan": "re.none"}

// anyValue returns the text of a value of a sort. For want of a literal it is an abstract value, named after the symbol.
func (p *parser) anyValue(sort token, name string, depth int) string {
	text := p.echo(sort)
	if s, needs, err := p.sort(sort); err == nil && needs == supported && s.IsWord() {
		return term.Uint(0, int(s)).String()
	} else if value, known := foreignValues[text]; known && needs != supported {
		return value
	}
	if sort.kind == list && depth < maxSortNesting {
		if items := p.items(sort); len(items) == 3 && p.is(items[0], arraySort) {
			return fmt.Sprintf("((as const %s) %s)", text, p.anyValue(items[2], name, depth+1))
		}
	}
	return fmt.Sprintf("(as %s %s)", term.Quote("@"+name), text)
}
