package e2e

import (
	"flag"
	"fmt"
	"go/types"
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
	kept := slices.Collect(strings.Lines(readFile(t, path)))
	now := slices.Concat(goAPI(t), flagsOfCommands(t), namesOfPolicies(t))
	for _, line := range kept {
		if !slices.Contains(now, line) {
			t.Errorf("this was released, and must keep working: %s", line)
		}
	}

	added := slices.DeleteFunc(now, func(line string) bool { return slices.Contains(kept, line) })
	if *record {
		all := slices.Concat(kept, added)
		slices.Sort(all)
		writeFile(t, path, strings.Join(slices.Compact(all), ""))
	} else if len(added) > 0 {
		t.Errorf("if these are to be kept for good, run go test -run API -record in e2e:\n%s", strings.Join(added, ""))
	}
}

func goAPI(t *testing.T) []string {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: fixture.Root()}
	var lines []string
	for _, p := range fixture.Must(packages.Load(config, "./..."))(t) {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal") {
			continue
		}
		path := strings.TrimPrefix(p.PkgPath, modulePath+"/")
		scope := p.Types.Scope()
		for _, name := range scope.Names() {
			object := scope.Lookup(name)
			if !object.Exported() {
				continue
			}
			for _, ending := range describe(object) {
				lines = append(lines, fmt.Sprintf("%s.%s%s\n", path, name, ending))
			}
		}
	}
	return lines
}

// describe returns what follows an object's name, in each of its lines.
func describe(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", spell(object.Type()), object.Val())}
	case *types.TypeName:
		return describeType(object.Type())
	}
	return []string{" " + spell(object.Type())}
}

// describeType gives an interface one line, so that it cannot gain a method,
// and a struct one for each field, so that it can gain those.
func describeType(typ types.Type) []string {
	methods := describeMethods(typ)
	switch underlying := typ.Underlying().(type) {
	case *types.Interface:
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+" "+spell(method.Type()))
		}
		return []string{" interface { " + strings.Join(methods, "; ") + " }"}
	case *types.Struct:
		return slices.Concat(methods, describeFields(underlying), []string{" struct"})
	}
	return append(methods, " type "+spell(typ.Underlying()))
}

func describeMethods(typ types.Type) []string {
	var endings []string
	for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if method.Obj().Exported() {
			endings = append(endings, fmt.Sprintf(".%s %s", method.Obj().Name(), spell(method.Type())))
		}
	}
	return endings
}

// describeFields also gives each field's key and default in a scenario, or its name in JSON.
func describeFields(s *types.Struct) []string {
	var endings []string
	for i := range s.NumFields() {
		field := s.Field(i)
		if !field.Exported() {
			continue
		}
		tag := reflect.StructTag(s.Tag(i))
		setting := strings.TrimSuffix(tag.Get("key")+"="+tag.Get("default"), "=")
		ending := fmt.Sprintf(".%s %s %s%s", field.Name(), spell(field.Type()), setting, tag.Get("json"))
		endings = append(endings, strings.TrimRight(ending, " "))
	}
	return endings
}

// spell leaves out the names of parameters, which may change.
func spell(typ types.Type) string {
	signature, isFunc := typ.(*types.Signature)
	if !isFunc {
		return types.TypeString(typ, (*types.Package).Name)
	}
	parameters := spellTuple(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return fmt.Sprintf("func%s(%s) (%s)", spellConstraints(signature), parameters, spellTuple(signature.Results()))
}

func spellConstraints(signature *types.Signature) string {
	var constraints []string
	for parameter := range signature.TypeParams().TypeParams() {
		constraints = append(constraints, spell(parameter.Constraint()))
	}
	if len(constraints) == 0 {
		return ""
	}
	return "[" + strings.Join(constraints, " ") + "]"
}

func spellTuple(tuple *types.Tuple) string {
	var spelt []string
	for variable := range tuple.Variables() {
		spelt = append(spelt, spell(variable.Type()))
	}
	return strings.Join(spelt, ", ")
}

var (
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z]+)  `)
	flagInHelp    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`)
)

func flagsOfCommands(t *testing.T) []string {
	var lines []string
	for _, command := range captures(commandInHelp, run(t, "", ndnroam, "--help")) {
		for _, flag := range captures(flagInHelp, run(t, "", ndnroam, command, "--help")) {
			lines = append(lines, fmt.Sprintf("command %s %s\n", command, flag))
		}
	}
	return lines
}

func namesOfPolicies(t *testing.T) []string {
	var catalogue map[string][]struct{ Name string }
	runForJSON(t, &catalogue, "policies", "--json")

	var lines []string
	for kind, entries := range catalogue {
		for _, entry := range entries {
			lines = append(lines, fmt.Sprintf("spec %s %s\n", kind, entry.Name))
		}
	}
	return lines
}
