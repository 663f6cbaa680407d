// Reads a JSON list of functions, and writes the tree of each without parentheses, or null if it does not parse.
package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strings"
)

func dump(function string) any {
	file, err := parser.ParseFile(token.NewFileSet(), "a.go", "package a\n"+function, 0)
	if err != nil {
		return nil
	}
	var tree strings.Builder
	var closers []string
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case nil:
			tree.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
			return true
		case *ast.ParenExpr:
			closers = append(closers, "")
			return true
		case *ast.BinaryExpr:
			fmt.Fprint(&tree, node.Op)
		case *ast.UnaryExpr:
			fmt.Fprint(&tree, node.Op)
		}
		fmt.Fprintf(&tree, "%T(", node)
		closers = append(closers, ")")
		return true
	})
	return tree.String()
}

func main() {
	var functions []string
	if err := json.NewDecoder(os.Stdin).Decode(&functions); err != nil {
		panic(err)
	}
	trees := []any{}
	for _, function := range functions {
		trees = append(trees, dump(function))
	}
	json.NewEncoder(os.Stdout).Encode(trees)
}
