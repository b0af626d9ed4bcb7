package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

var record = flag.Bool("record", false, "add what is new to api.txt")

// TestTheAPIIsKept fails if a line of api.txt no longer holds, or something exported is not in it.
func TestTheAPIIsKept(t *testing.T) {
	path := filepath.Join(fixture.Root(), "api.txt")
	kept, now := slices.Collect(strings.Lines(string(fixture.Must(os.ReadFile(path))(t)))), slices.Concat(goAPI(t), commandLine(t))
	for _, line := range kept {
		if !slices.Contains(now, line) {
			t.Errorf("this was released, and must keep working: %s", line)
		}
	}
	added := slices.DeleteFunc(now, func(line string) bool { return slices.Contains(kept, line) })
	if *record {
		fixture.Check(t, os.WriteFile(path, []byte(strings.Join(slices.Compact(slices.Sorted(slices.Values(append(kept, added...)))), "")), 0o666))
	} else if len(added) > 0 {
		t.Errorf("if these are to be kept for good, run go test -run API -record in e2e:\n%s", strings.Join(added, ""))
	}
}

func goAPI(t *testing.T) (lines []string) {
	for _, p := range fixture.Must(packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: fixture.Root()}, "./..."))(t) {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				for _, part := range describe(object) {
					lines = append(lines, fmt.Sprintf("%s.%s%s\n", strings.TrimPrefix(p.PkgPath, modulePath+"/"), name, part))
				}
			}
		}
	}
	return lines
}

// spell leaves out the names of parameters, which may change.
func spell(typ types.Type) string {
	if s, isFunc := typ.(*types.Signature); isFunc {
		var parts [3][]string
		for parameter := range s.TypeParams().TypeParams() {
			parts[0] = append(parts[0], spell(parameter.Constraint()))
		}
		for i, tuple := range []*types.Tuple{s.Params(), s.Results()} {
			for v := range tuple.Variables() {
				parts[i+1] = append(parts[i+1], spell(v.Type()))
			}
		}
		return strings.Replace(fmt.Sprintf("func%s(%s%s) (%s)", parts[0], strings.Join(parts[1], ", "), map[bool]string{true: "..."}[s.Variadic()], strings.Join(parts[2], ", ")), "func[]", "func", 1)
	}
	return types.TypeString(typ, (*types.Package).Name)
}

// describe gives an interface one line, so that it cannot gain a method, and a struct one for each field, so that it can gain those.
func describe(object types.Object) (parts []string) {
	typ := object.Type()
	if constant, ok := object.(*types.Const); ok {
		return []string{fmt.Sprintf(" const %s = %s", spell(typ), constant.Val())}
	} else if _, isType := object.(*types.TypeName); !isType {
		return []string{" " + spell(typ)}
	}
	for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if method.Obj().Exported() {
			parts = append(parts, fmt.Sprintf(".%s %s", method.Obj().Name(), spell(method.Type())))
		}
	}
	switch under := typ.Underlying().(type) {
	case *types.Interface:
		for method := range under.Methods() {
			parts = append(parts, method.Name()+" "+spell(method.Type()))
		}
		return []string{" interface { " + strings.Join(parts, "; ") + " }"}
	case *types.Struct:
		for i := range under.NumFields() {
			if tag := reflect.StructTag(under.Tag(i)); under.Field(i).Exported() {
				key := strings.TrimSuffix(tag.Get("key")+"="+tag.Get("default"), "=") + tag.Get("json")
				parts = append(parts, strings.TrimRight(fmt.Sprintf(".%s %s %s", under.Field(i).Name(), spell(under.Field(i).Type()), key), " "))
			}
		}
		return append(parts, " struct")
	}
	return append(parts, " type "+spell(typ.Underlying()))
}

func commandLine(t *testing.T) (lines []string) {
	for _, command := range regexp.MustCompile(`(?m)^  ([a-z]+)  `).FindAllStringSubmatch(run(t, "", ndnroam, "--help"), -1) {
		for _, flag := range regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`).FindAllStringSubmatch(run(t, "", ndnroam, command[1], "--help"), -1) {
			lines = append(lines, fmt.Sprintf("command %s %s\n", command[1], flag[1]))
		}
	}
	var catalogue map[string][]struct{ Name string }
	fixture.Check(t, json.Unmarshal([]byte(run(t, "", ndnroam, "policies", "--json")), &catalogue))
	for kind, entries := range catalogue {
		for _, entry := range entries {
			lines = append(lines, fmt.Sprintf("spec %s %s\n", kind, entry.Name))
		}
	}
	return lines
}
