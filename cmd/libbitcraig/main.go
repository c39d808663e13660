// Libbitcraig is the solver as a C library. bitcraig.h documents it, and the
// Makefile builds and installs it. It is the one package with cgo.
//
// No Go pointer and no panic crosses the boundary, and the library never prints or exits.
package main

// #include "boundary.h"
import "C"

import "github.com/bitcraig/bitcraig/internal/base/release"

// A library's main is never called.
func main() {}

//export bitcraig_version
func bitcraig_version() *C.const_char { return lasting(release.Version()) }
