package e2e

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

// The ways of packing code that a machine can see, and no linter looks for.
const (
	changeInHead = "a change of state in a head"
	mapForIf     = "a map in place of an if"
	unkeyed      = "a literal without field names"
)

func TestTheCodeIsPlain(t *testing.T) {
	for _, module := range []string{".", "bench", "e2e"} {
		for _, finding := range packedLines(t, filepath.Join(fixture.Root(), module), "./...") {
			t.Error(finding)
		}
	}
}

func TestPackedCodeIsFound(t *testing.T) {
	folder := filepath.Join(fixture.Root(), "e2e", "testdata", "packed")
	path := filepath.Join(folder, "packed.go")
	source := string(fixture.Must(os.ReadFile(path))(t))
	var want []string
	for i, line := range strings.Split(source, "\n") {
		if _, fault, isMarked := strings.Cut(line, " // "); isMarked {
			want = append(want, fmt.Sprintf("%s:%d: %s", path, i+1, fault))
		}
	}
	slices.Sort(want)

	got := packedLines(t, folder, ".")
	fixture.Equal(t, "lines marked", len(want), 9)
	fixture.Equal(t, "findings", strings.Join(got, "\n"), strings.Join(want, "\n"))
}

// packedLines returns "file:line: fault" for each packed line of some packages and their tests.
func packedLines(t *testing.T, folder, pattern string) []string {
	config := &packages.Config{
		Dir:   folder,
		Tests: true,
		Mode:  packages.NeedName | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo,
	}
	loaded := fixture.Must(packages.Load(config, pattern))(t)
	if packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the packages in %s do not compile", folder)
	}

	var findings []string
	for _, p := range loaded {
		if strings.HasSuffix(p.PkgPath, ".test") {
			continue // the main package that go test writes
		}
		for _, file := range p.Syntax {
			for node := range ast.Preorder(file) {
				if fault := faultOf(node, p.TypesInfo); fault != "" {
					at := p.Fset.Position(node.Pos())
					findings = append(findings, fmt.Sprintf("%s:%d: %s", at.Filename, at.Line, fault))
				}
			}
		}
	}
	slices.Sort(findings)
	return slices.Compact(findings) // a package comes both with and without its tests
}

// faultOf returns "" for a node that is plain.
func faultOf(node ast.Node, info *types.Info) string {
	if head := headOf(node); head != nil && changesState(head, info) {
		return changeInHead
	}
	if loop, isRange := node.(*ast.RangeStmt); isRange && loop.Tok == token.ASSIGN {
		return changeInHead
	}
	literal, isLiteral := node.(*ast.CompositeLit)
	if !isLiteral || len(literal.Elts) == 0 {
		return ""
	}

	typ := info.TypeOf(literal).Underlying()
	if pointer, isPointer := typ.(*types.Pointer); isPointer {
		typ = pointer.Elem().Underlying()
	}
	switch typ := typ.(type) {
	case *types.Map:
		if typ.Key().Underlying() == types.Typ[types.Bool] {
			return mapForIf
		}
	case *types.Struct:
		if _, isKeyed := literal.Elts[0].(*ast.KeyValueExpr); !isKeyed {
			return unkeyed
		}
	}
	return ""
}

// headOf returns the statement before the first semicolon of an if, a switch or a for, or nil.
func headOf(node ast.Node) ast.Stmt {
	switch node := node.(type) {
	case *ast.IfStmt:
		return node.Init
	case *ast.SwitchStmt:
		return node.Init
	case *ast.TypeSwitchStmt:
		return node.Init
	case *ast.ForStmt:
		return node.Init
	}
	return nil
}

// changesState reports whether a statement does more than declare variables, or set an error.
func changesState(statement ast.Stmt, info *types.Info) bool {
	assignment, isAssignment := statement.(*ast.AssignStmt)
	if !isAssignment {
		return true
	}
	if assignment.Tok == token.DEFINE {
		return false
	}
	errorType := types.Universe.Lookup("error").Type()
	return slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool {
		variable, isVariable := target.(*ast.Ident)
		if !isVariable {
			return true
		}
		return variable.Name != "_" && info.TypeOf(variable) != errorType
	})
}
