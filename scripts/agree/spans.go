// Reads a JSON list of paths, and prints the calls, selectors and binary operations of each file that parses.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
)

type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

type found struct {
	Spans   []string `json:"spans"`
	Excused []span   `json:"excused"`
}

// For each byte, the number of UTF-16 units before it.
func unitsBefore(text []byte) []int {
	before := make([]int, len(text)+1)
	count := 0
	for at, character := range string(text) {
		before[at] = count
		count++
		if character > 0xffff {
			count++
		}
	}
	before[len(text)] = count
	return before
}

// The parts of a node that are surely types. Go's tree has a qualified name there as a selector, and `A | B` as an operation.
func typesIn(node ast.Node) []ast.Expr {
	switch each := node.(type) {
	case *ast.TypeSpec:
		return []ast.Expr{each.Type}
	case *ast.CompositeLit:
		return []ast.Expr{each.Type}
	case *ast.TypeAssertExpr:
		return []ast.Expr{each.Type}
	case *ast.ArrayType, *ast.MapType, *ast.ChanType, *ast.FuncType:
		return []ast.Expr{each.(ast.Expr)}
	case *ast.TypeSwitchStmt:
		var types []ast.Expr
		for _, clause := range each.Body.List {
			types = append(types, clause.(*ast.CaseClause).List...)
		}
		return types
	case *ast.CallExpr:
		if name, isName := each.Fun.(*ast.Ident); isName && (name.Name == "new" || name.Name == "make") && len(each.Args) > 0 {
			return each.Args[:1]
		}
	}
	return nil
}

// Go's tree has a conversion such as `[]byte(text)` as a call.
func isTypeLiteral(node ast.Expr) bool {
	switch each := node.(type) {
	case *ast.ParenExpr:
		return isTypeLiteral(each.X)
	case *ast.StarExpr:
		return isTypeLiteral(each.X)
	case *ast.ArrayType, *ast.MapType, *ast.ChanType, *ast.FuncType, *ast.InterfaceType, *ast.StructType:
		return true
	}
	return false
}

func sortOf(node ast.Node) string {
	switch each := node.(type) {
	case *ast.CallExpr:
		if !isTypeLiteral(each.Fun) {
			return "call"
		}
	case *ast.SelectorExpr:
		return "member"
	case *ast.BinaryExpr:
		return "binary"
	}
	return ""
}

func spansOf(path string) (*found, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\xef\xbb\xbf"))
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, path, text, 0)
	if err != nil {
		return nil, err
	}
	units := unitsBefore(text)
	spanOf := func(node ast.Node) span {
		return span{units[files.PositionFor(node.Pos(), false).Offset], units[files.PositionFor(node.End(), false).Offset]}
	}
	result := &found{Spans: []string{}, Excused: []span{}}
	ast.Inspect(tree, func(node ast.Node) bool {
		if sort := sortOf(node); sort != "" {
			result.Spans = append(result.Spans, fmt.Sprintf("%s %d-%d", sort, spanOf(node).Start, spanOf(node).End))
		}
		// The pattern `$A * $B` is also the declaration `a *B`.
		switch each := node.(type) {
		case *ast.Field:
			result.Excused = append(result.Excused, spanOf(each))
		case *ast.ValueSpec:
			if each.Type != nil {
				result.Excused = append(result.Excused, span{spanOf(each).Start, spanOf(each.Type).End})
			}
		}
		for _, each := range typesIn(node) {
			if each != nil {
				result.Excused = append(result.Excused, spanOf(each))
			}
		}
		return true
	})
	return result, nil
}

func main() {
	var paths []string
	if err := json.NewDecoder(os.Stdin).Decode(&paths); err != nil {
		panic(err)
	}
	all := map[string]*found{}
	for _, path := range paths {
		if result, err := spansOf(path); err == nil {
			all[path] = result
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(all); err != nil {
		panic(err)
	}
}
