package textfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":             "a=应急\n",
		"UTF-8 with a mark": "\xEF\xBB\xBFa=应急\r\n",
		"GBK":               "a=\xD3\xA6\xBC\xB1\r\n",
		"UTF-16LE":          "\xFF\xFEa\x00=\x00\x94\x5E\x25\x60\r\x00\n\x00",
		"UTF-16BE":          "\xFE\xFF\x00a\x00=\x5E\x94\x60\x25\x00\n",
		"UTF-16LE, no mark": "a\x00=\x00\x94\x5E\x25\x60\n\x00",
	} {
		if got, err := ReadFrom(strings.NewReader(saved), name); got != "a=应急\n" || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestAStrayByteSpoilsOnlyItself(t *testing.T) {
	if got, err := ReadFrom(strings.NewReader("控制信道\xE9"), "f"); got != "控制信道\uFFFD" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}

func TestAStrayNULIsNamedAndNotTakenForUTF16(t *testing.T) {
	if got, err := ReadFrom(strings.NewReader("name,number\n甲\x00,201\n"), "f"); !errors.Is(err, ErrNotText) || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("%q, %v", got, err)
	}
}

func TestAFailedReplaceKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "f")
	for _, step := range []struct {
		text, want string
		err        error
	}{{"first", "first", nil}, {"half", "first", io.ErrShortWrite}, {"second", "second", nil}} {
		err := Replace(path, func(file *os.File) error {
			_, err := file.WriteString(step.text)
			return errors.Join(err, step.err)
		})
		files, _ := os.ReadDir(folder)
		if got, _ := Read(path); got != step.want || !errors.Is(err, step.err) || len(files) != 1 {
			t.Errorf("writing %s leaves %q in %v: %v", step.text, got, files, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, saved := range []string{"\x00\x00\x00\x00", strings.Repeat("a", MaxBytes+1)} {
		if _, err := ReadFrom(strings.NewReader(saved), "f"); !errors.Is(err, ErrNotText) {
			t.Errorf("%d bytes: %v", len(saved), err)
		}
	}
}

func FuzzReadFrom(f *testing.F) {
	f.Add("\xFF\xFEa\x00")
	f.Fuzz(func(t *testing.T, saved string) {
		if text, err := ReadFrom(strings.NewReader(saved), "f"); err == nil && !utf8.ValidString(text) {
			t.Fatalf("%q is not UTF-8", text)
		}
	})
}
