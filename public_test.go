package bitcraig_test

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/tools/go/packages"
)

func TestTheCommandRunsThroughEveryStage(t *testing.T) {
	reached := map[string]bool{}
	for p := range packages.Postorder(load(t, packages.NeedImports|packages.NeedDeps, "./cmd/bitcraig")) {
		reached[p.PkgPath] = true
	}
	for _, stage := range []string{"smtlib", "bv", "bitblast", "aig", "interp", "wordlift"} {
		assert.True(t, reached[module+"/"+stage], stage)
	}
}

func TestPublicNamesShowPublicTypesOnly(t *testing.T) {
	var public []string
	for _, p := range load(t, 0, "./...") {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") {
			public = append(public, p.PkgPath)
		}
	}
	for _, p := range load(t, packages.NeedTypes, public...) {
		for _, object := range exported(p.Types) {
			types.TypeString(object.Type(), func(named *types.Package) string {
				if strings.Contains(named.Path()+"/", "/internal/") {
					t.Errorf("%s.%s shows a type of %s", p.Name, object.Name(), named.Path())
				}
				return ""
			})
		}
	}
}

// exported returns all that a user of p can name: its functions, values and
// types, and the methods and fields of those.
func exported(p *types.Package) (objects []types.Object) {
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		objects = append(objects, object)
		if _, isType := object.(*types.TypeName); !isType {
			continue
		}
		for _, receiver := range []types.Type{object.Type(), types.NewPointer(object.Type())} {
			for method := range types.NewMethodSet(receiver).Methods() {
				objects = append(objects, method.Obj())
			}
		}
		as := func(t types.Type) types.Object { return types.NewTypeName(object.Pos(), p, name, t) }
		objects = append(objects, as(types.Unalias(object.Type())))
		if fields, ok := object.Type().Underlying().(*types.Struct); ok {
			for field := range fields.Fields() {
				objects = append(objects, field)
			}
		} else {
			objects = append(objects, as(object.Type().Underlying()))
		}
	}
	return slices.DeleteFunc(objects, func(o types.Object) bool { return !o.Exported() })
}
