package words

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pdtdesk/internal/assets/translations"
	"pdtdesk/internal/reference"
)

var (
	inTemplate = regexp.MustCompile(`\{\{[TF] ("[^"]*")`)
	verb       = regexp.MustCompile(`%(\[\d+\])?[-+#0]*\d*(?:\.\d+)?([a-zA-Z%])`)
)

// englishInSource returns every text that reaches the screen through a literal.
func englishInSource(t *testing.T) map[string]bool {
	found := map[string]bool{}
	root := reference.Root(t)
	for _, top := range []string{"app", "internal"} {
		err := filepath.WalkDir(filepath.Join(root, top), func(path string, _ fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case strings.HasSuffix(path, ".html"):
				var page []byte
				page, err = os.ReadFile(path)
				for _, match := range inTemplate.FindAllStringSubmatch(string(page), -1) {
					found[unquote(match[1])] = true
				}
			case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
				var file *ast.File
				if file, err = parser.ParseFile(token.NewFileSet(), path, nil, 0); err == nil && file.Name.Name != "cli" {
					collect(file, found)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return found
}

func unquote(literal string) string {
	text, _ := strconv.Unquote(literal)
	return text
}

func constant(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		if e.Kind == token.STRING {
			return unquote(e.Value)
		}
	case *ast.BinaryExpr:
		if x, y := constant(e.X), constant(e.Y); x != "" && y != "" {
			return x + y
		}
	}
	return ""
}

func collect(file *ast.File, found map[string]bool) {
	// The names of fields and of coded values are in lower case. Abbreviations stay as they are.
	name := func(e ast.Expr) {
		if text := constant(e); (file.Name.Name == "pdu" || file.Name.Name == "otap") && text != strings.ToUpper(text) {
			found[strings.ReplaceAll(text, "_", " ")] = true
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.KeyValueExpr:
			name(node.Value)
		case *ast.CallExpr:
			switch called := types.ExprString(node.Fun); {
			case slices.Contains([]string{"T", "F", "words.T", "words.F"}, called):
				found[constant(node.Args[0])] = true
			case called == "fault.New":
				found[constant(node.Args[1])] = true
			case len(node.Args) > 1 && (strings.HasPrefix(called, "f.") || strings.TrimSuffix(types.ExprString(node.Args[0]), ".Fields") == "f"):
				name(node.Args[0])
				name(node.Args[1])
			}
		}
		return true
	})
	delete(found, "")
}

func TestEveryTextHasItsChinese(t *testing.T) {
	english := englishInSource(t)
	if len(english) < 400 {
		t.Fatalf("only %d texts were found in the source", len(english))
	}
	for _, text := range slices.Sorted(maps.Keys(english)) {
		if _, ok := translations.Chinese()[text]; !ok && strings.ContainsAny(verb.ReplaceAllString(text, ""), "aeiouyAEIOUY") {
			t.Errorf("no Chinese for %q", text)
		}
	}
}

// verbs returns which verb writes each value.
func verbs(format string) map[int]string {
	byValue, next := map[int]string{}, 1
	for _, match := range verb.FindAllStringSubmatch(format, -1) {
		if match[1] != "" {
			next, _ = strconv.Atoi(strings.Trim(match[1], "[]"))
		}
		if match[2] != "%" {
			byValue[next], next = match[2], next+1
		}
	}
	return byValue
}

func TestChineseTakesTheSameValues(t *testing.T) {
	for english, translated := range translations.Chinese() {
		if !maps.Equal(verbs(english), verbs(translated)) {
			t.Errorf("%q and %q take different values", english, translated)
		}
	}
}
