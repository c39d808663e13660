package main

// #include "boundary.h"
import "C"

import (
	"strings"

	"github.com/bitcraig/bitcraig/smtlib"
)

//export bitcraig_scope_new
func bitcraig_scope_new(h C.bitcraig_manager) C.bitcraig_scope {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) {
		script, err := smtlib.Parse(m.terms, strings.NewReader(""))
		if err != nil {
			return 0, err
		}
		return m.keep(aScope, script)
	})
}

// readInScope is withObject for a body that reads text.
func readInScope[T any](h C.bitcraig_scope, text *C.const_char, body func(*manager, *smtlib.Script, string) (T, error)) (failure T) {
	return withObject(h, aScope, failure, func(m *manager, script *smtlib.Script) (T, error) {
		source, err := goString(text)
		if err != nil {
			return failure, err
		}
		return body(m, script, source)
	})
}

//export bitcraig_scope_free
func bitcraig_scope_free(h C.bitcraig_scope) C.int { return freeObject(h, aScope) }

//export bitcraig_scope_read
func bitcraig_scope_read(h C.bitcraig_scope, commands *C.const_char) *C.bitcraig_term {
	return readInScope(h, commands, func(m *manager, script *smtlib.Script, source string) (*C.uint64_t, error) {
		err := script.Extend(strings.NewReader(source))
		return m.listOr(script.Assertions, err)
	})
}

//export bitcraig_scope_term
func bitcraig_scope_term(h C.bitcraig_scope, text *C.const_char) C.bitcraig_term {
	return readInScope(h, text, func(m *manager, script *smtlib.Script, source string) (C.uint64_t, error) {
		return m.termOr(script.Term(source))
	})
}

//export bitcraig_scope_sort
func bitcraig_scope_sort(h C.bitcraig_scope, text *C.const_char) C.bitcraig_sort {
	return readInScope(h, text, func(m *manager, script *smtlib.Script, source string) (C.uint64_t, error) {
		sort, err := script.Sort(source)
		if err != nil {
			return 0, err
		}
		return m.sortHandle(sort)
	})
}

//export bitcraig_scope_symbols
func bitcraig_scope_symbols(h C.bitcraig_scope) *C.bitcraig_term {
	return withObject(h, aScope, nil, func(m *manager, script *smtlib.Script) (*C.uint64_t, error) {
		return newList(script.Symbols, m.termHandle)
	})
}
